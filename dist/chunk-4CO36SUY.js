import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{b as ai}from"./chunk-PTSOXJUU.js";import{C as li,D as h,c as f,d as W,e as S,g as M,j as ri,l as ni,s as oi,v as si}from"./chunk-O3HFQEWR.js";import{f as p,g as _,k as J,m as L,q as v,
s as E}from"./chunk-4MDKQIB6.js";import{a as ii,b as N,c as B,d as G,e as V,f as j,k as ti,m as ei}from"./chunk-YHUVVPLT.js";import vi from"node:path";var mi=(...i)=>i.join("|"),ci=String.raw`blib|pm_to_blib|MYMETA\.\w+`,ui=String.raw`_build|_eumm|\.build|cover_db|Build(\.bat)?`,wi=String.raw`[\w-]+-v?\d[\d._]*(${si})?\.tar\.gz`,ki=new RegExp(mi(`^(${mi(
ui,wi,"local|node_modules|_build_params")})$`,String.raw`(^|/)(${ci}|Makefile\.old)$`)),Oi=new RegExp(String.raw`^(${ci}|_build)(/|$)|(^|/)\._[^/]*$`),yi=new RegExp(String.raw`^(${ui}|\.git\w*|Makefile(\.old)?|SIGNATURE|local/(bin|lib/perl5))(/|$)|(^|/)\.DS_Store$`),
di=i=>ki.test(i),st=i=>Oi.test(i),lt=i=>yi.test(i);var Ii={report:"report.json",junit:"junit.xml",lcov:"lcov.info"},xi=/^[^/]+-v?\d[^/]*\.tar\.gz$/;function pi(i,t){let r=t&&ei(i,t);return r===void 0?()=>!1:r?e=>`${e}/`.startsWith(`${r}/`):e=>xi.test(
e)||Object.values(Ii).includes(e)}var Ni=/(^|\/)(\.git|(?<!(^|\/)(x?t|corpus)\/.*)(\.hg|\.svn|\.bzr|\.jj|CVS|_darcs))(\/|$)/;function ji(i,t){let r=ii(i,s=>Ni.test(s)||di(s)||t(s)),e=new Set(r),n=s=>{if(/(^|\/)Makefile$/.test(s))return[
`${s}.PL`];let[,o,a]=/^(.*)\.(c|o|obj|bs|xsc|def)$/.exec(s)??[];return o?[`${o}.xs`,...a==="c"?[]:[`${o}.c`,`${o}.cpp`]]:[]};return r.filter(s=>!n(s).some(o=>e.has(o)))}var C=({commitTime:i},t)=>Number(
/^\d+$/.exec(t.SOURCE_DATE_EPOCH??"")?.[0]??i??946684800),_t=(i,t)=>({dir:i,root:i,files:t,fromGit:!1,executable:new Map,isOutput:()=>!1});async function Et(i,t,{installBase:r,outputDir:e},n,s){let[o,
a,l]=await Promise.all([h(["ls-files","-z","--stage","--recurse-submodules"],i,n,s),h(["rev-parse","--show-toplevel"],i,n,s),h(["-c","log.showSignature=false","log","-1","--format=%ct"],i,n,s)]),m=r&&
G(i,r),u=c=>!!m&&`${c}/`.startsWith(`${m}/`),d=pi(i,e),T=new Map,P=[];for(let c of(o??"").split("\0")){let R=c.slice(c.indexOf("	")+1);!R||u(R)||d(R)||P.at(-1)===R||!p(vi.join(i,R))||(P.push(R),c.startsWith(
"100")&&T.set(R,c.startsWith("100755")))}let A=P.length>0,x=a?.trim()||(G(t,i)===void 0?i:t);return{dir:i,root:B(x)??x,files:A?P:ji(i,c=>u(c)||d(c)),fromGit:A,executable:T,isOutput:d,commitTime:A&&Number(
l)||void 0}}import Mi from"node:fs";import H from"node:path";var bt=i=>/^[A-Za-z_]\w*(::\w+)*$/.test(i),fi=i=>i.split(",").every(t=>/^\s*(?:(?:[<>]=?|[=!]=)\s*)?v?\d[\d._]*\s*$/.test(t));function Ci(i,t){let r=i.replace(/^Dist::Zilla::Plugin::/,"").replace(/^Dist::Zilla::PluginBundle::/,"@");return L(t,e=>/^\s*\[\s*=?([^\s/\]]+)/.exec(e)?.[1]===r)??L(t,e=>e.includes(i))}var Di=i=>String.
raw`
  for my $plugin (map "Dist::Zilla::Plugin::$_", qw(Git::NextVersion AutoVersion)) {
    eval "require $plugin" or next;
    my $provide = $plugin->can('provide_version');
    *{"$plugin\::provide_version"} = sub {
      my $version = '${i}';
      my $keeps_v = $_[0]->can('version_regexp') && $version =~ $_[0]->version_regexp && $1 eq $version;
      $version =~ s/^v// unless $keeps_v;
      local $ENV{V} = $version;
      $provide->(@_);
    };
  }`.replace(/\n */g," ");async function gi(i){let{checkout:t,perl:r,tag:e}=i,n={...li(i.env,t.dir),...e?.trial&&{TRIAL:"1"}};function s(...m){let u=t.commitTime?`$^T = ${C(t,n)}; `:"",d=e&&m[0]==="bu\
ild"&&!n.V?Di(e.version):"",T=["-MDist::Zilla::App","-e",`${u}${d} Dist::Zilla::App->run`,"--"],P={title:`dzil ${m[0]}`,file:r.path,args:[...T,...m],cwd:t.dir,env:n};return i.run(P,"dist.ini")}let o=_(
t.dir,"dist.ini"),a={module:"Dist::Zilla",range:"0",place:{file:"dist.ini"}};await i.ensureInstalled([a]);let l=(await s("authordeps","--versions")).flatMap(m=>{let[,u,d="0"]=/^([\w:]+)(?: = (.+))?$/.
exec(m.trim())??[];return!u||ni(t.dir,u)?[]:[{module:u,range:fi(d)?d:"0",place:{file:"dist.ini",line:Ci(u,o)}}]});await i.finishAndCache([a,...l]),await s("build","--in",i.folder)}import U from"node:fs";import q from"node:path";import hi from"node:fs";import z from"node:path";import w from"node:fs";import Ui from"node:os";import _i from"node:path";var Pi=i=>!/[\s,]/.test(i);function qi(i){let t=process.getuid?.(),r=_i.join(i,`dist-build-links-${t??"user"}`);w.mkdirSync(r,{recursive:!0,mode:493});let e=w.lstatSync(r);return e.isDirectory()&&(t===
void 0||e.uid===t&&(e.mode&18)===0)?r:w.mkdtempSync(`${r}-`)}function Ei(i,t){if(Pi(i))return i;let r=[Ui.tmpdir(),t.windows?process.env.ProgramData:"/tmp"].find(e=>e&&Pi(e));if(!r)return i;try{let e=_i.
join(qi(r),ti(i).slice(0,16));return w.lstatSync(e,{throwIfNoEntry:!1})||w.symlinkSync(i,e,"junction"),e}catch{return i}}var Fi="INPUT_|STATE_|PAUSE_(TOKEN|USER|PASSWORD)$",Hi="ACTIONS_(RUNTIME|ID_TOKEN|RESULTS|CACHE)_|(GITHUB|GH)_TOKEN$",Gi="GITHUB_(ENV|OUTPUT|PATH|STATE|STEP_SUMMARY)$",Vi=new RegExp(`^(${Fi}|${Hi}|${Gi}\
)`,"i");function Ut(i,t){let r=(e="")=>t.some(n=>n.length<8?e===n:e.includes(n));return Object.fromEntries(Object.entries(i).filter(([e,n])=>!Vi.test(e)&&!r(n)))}function bi(i,t){let r=t.windows?i.replaceAll(
"\\","/"):i.replace(/[\\"]/g,"\\$&");return/[\s'"\\]/.test(r)?`"${r}"`:r}var Ti=(i="")=>i.match(/(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|\S)+/g)??[];function Ri(i,t,r){let e=Ti(t.PERL_MM_OPT).filter(o=>!/^["']?(\w*PREFIX|LIB|DESTDIR|INSTALL\w+)=/i.
test(o)),n=/^["']?(?:--)?(?:install[-_]?(?:base|path|dirs)|prefix|destdir)(=|["']?$)/i,s=Ti(t.PERL_MB_OPT).filter((o,a,l)=>!n.test(o)&&(n.exec(l[a-1]??"")?.[1]??"=")==="=");return{PERL_MM_OPT:[...e,`I\
NSTALL_BASE=${bi(i,r)}`].join(" "),PERL_MB_OPT:[...s,"--install_base",bi(i,r)].join(" ")}}function Li(i,t,r){let[e=""]=f(i.PERL_LOCAL_LIB_ROOT,r);return ri(t.version)>=5.02||!/\s/.test(e)?i:{...i,PERL_MM_OPT:Ri(
Ei(e,r),i,r).PERL_MM_OPT}}var Wi=(i,t)=>t.path.join(i,"lib","perl5");function zi(i,t,r){let e=(n,s)=>S([n,...f(s,r)],r);return{PERL5LIB:e(Wi(i,r),t.PERL5LIB??t.PERLLIB),PERL_LOCAL_LIB_ROOT:e(i,t.PERL_LOCAL_LIB_ROOT),
...Ri(i,t,r)}}function qt(i,t,r){let e=S([r.path.join(t,"bin"),...f(i.PATH,r)],r);return{...i,...zi(t,i,r),PATH:e}}function K(i,t){return t.windows?[t.path.resolve(i.path,"..","..","..","c","bin")]:[]}
function Ki(i,t,r){let{config:e}=i,s=[...["site","vendor",""].flatMap(l=>[e[`install${l}script`],e[`install${l}bin`]]),e.sitescriptexp,e.vendorscriptexp,e.scriptdirexp].flatMap(l=>l||[]),o=new Set(f(t.
PATH,r).map(l=>W(l,r)));return f(S([...s,...K(i,r)],r),r).filter(l=>!o.has(W(l,r)))}function Ft(i,t,r,e){let n=[...f(i.PATH,e),...Ki(t,i,e)],s=M("perl",i,e);if(!s||B(s)!==B(t.path)){let o=e.windows?z.
dirname(t.path):hi.mkdtempSync(z.join(r,"bin-"));e.windows||hi.symlinkSync(t.path,z.join(o,"perl")),n.unshift(o)}return{...i,PATH:S(n,e)}}var Ht=i=>({PERL_USE_UNSAFE_INC:"1",...i,PERL_MM_USE_DEFAULT:"\
1",NONINTERACTIVE_TESTING:"1",PERL_AUTOINSTALL:"--skipdeps",GIT_TERMINAL_PROMPT:"0"}),Gt={AUTHOR_TESTING:"1",RELEASE_TESTING:"1"},Vt=i=>({...i,AUTHOR_TESTING:void 0,RELEASE_TESTING:void 0});var b=({perl:i,dir:t,env:r},...e)=>({file:i.path,args:e,cwd:t,env:r});function k(i,t,r){let e={PERL5_CPAN_IS_RUNNING:"1",PERL5_CPANPLUS_IS_RUNNING:"1",PERL5_CPANM_IS_RUNNING:"1"};return b({...i,env:{...i.
env,...e}},t,...r)}function Zi(i,{perl:t,env:r,platform:e}){let n=t.config[i]||i,s=S([...K(t,e),...f(r.PATH,e)],e),[o=n]=n.split(/\s+/);return{name:o,file:M(n,{...r,PATH:s},e)??M(o,{...r,PATH:s},e)}}function Z(i){let{name:t,
file:r}=Zi("make",i);if(!r)throw E("no-make",`This Perl builds with "${t}", which is not on PATH.`);return r}function Si(i,t){return t>1&&!/(^|[\\/])[nd]make(\.exe)?$/i.test(i)?[`-j${t}`]:[]}var O=(i,...t)=>({
file:Z(i),args:t,cwd:i.dir,env:i.env});var D=(i,t="utf8")=>U.readFileSync(q.join(i.dir,"Makefile"),t),$=(i,t)=>new RegExp(`^${t} = *(.*?) *\\r?$`,"m").exec(i)?.[1],Yi={PREREQ_PM:"runtime",BUILD_REQUIRES:"build",TEST_REQUIRES:"test",CONFIGURE_REQUIRES:"\
configure"},Qi=6.6303,Xi=["LIBDIR","ARCHLIB","AUTODIR","ARCHAUTODIR","BIN","SCRIPT","MAN1DIR","MAN3DIR"];function Ji(i){let t=D(i),r=(e,n=0)=>(n<5?$(t,e)??"$":"$").replace(/\$\((\w+)\)/g,(s,o)=>r(o,n+
1));for(let e of Xi.map(n=>r(`INST_${n}`))){let n=q.join(i.dir,e,".exists");/^blib[\w/\\]*$/.test(e)&&!U.existsSync(n)&&j(n,"")}}var Y={name:"makemaker",script:{file:"Makefile.PL",product:"Makefile"},
configure(i,t,r){let e=Li(i.env,i.perl,i.platform),n=`${e.PERL_MM_OPT??""}${r?"":" INSTALLMAN1DIR=none INSTALLMAN3DIR=none"}`;return k({...i,env:{...e,PERL_MM_OPT:n}},"Makefile.PL",t)},identify(i){let t=D(
i),r=$(t,"VERSION"),e=$(t,"VERSION_FROM")||void 0,n=r==="undef"||r==="0"&&!/^# +VERSION => q\[0\]/m.test(t);return{name:$(t,"DISTNAME"),version:n?"":r,versionFrom:e?.replaceAll("\\","/")}},fallbackPrereqs(i){
let t=D(i);return!(Number($(t,"MM_VERSION")?.replace("_",""))<Qi)&&["MYMETA.json","MYMETA.yml"].some(e=>U.existsSync(q.join(i.dir,e)))?[]:Object.entries(Yi).flatMap(([e,n])=>[...(new RegExp(`^# +${e} \
=> \\{(.*)\\}`,"m").exec(t)?.[1]??"").matchAll(/([\w:]+)=>(?:q\[(.*?)\]|undef)/g)].map(([,o="",a])=>({module:o,range:a||"0",phase:n,relation:"requires"})))},prepare:Ji,build:(i,t)=>O(i,...Si(Z(i),t)),
test:i=>O(i,"test"),install:i=>O(i,"pure_install"),distAction(i,t){let r=D(i,"latin1"),e=r.replace(/^(distdir *:.*?) distsignature\b/m,"$1"),n=$(r,"PREOP"),s=n&&!/\b(sign|cpansign|upload|gpg|git|dist_preop)\b/.
test(n)?`
	-$(PREOP)`:"";U.writeFileSync(q.join(t.dir,"Makefile"),`${e}
dist_build_folder : distdir${s}
`,"latin1");let o=L(_(i.dir,"Makefile.PL"),l=>/\bSIGN\b|^\s*sign\b/.test(l)),a=e===r?[]:[v("signing-skipped","Makefile.PL asks for a signature.",{file:"Makefile.PL",line:o})];return{commands:[O(t,"dis\
t_build_folder")],findings:a}}};import it from"node:fs";import g from"node:path";async function tt(i,{checkout:t,env:r,platform:e}){let n=async(...d)=>(await h(d,t.dir,r,e))?.trim();async function s(...d){if(await h(d,i,r,e)===void 0)throw E("required-command","Minilla needs a wor\
king git.")}let[o,a]=await Promise.all([n("config","--get","remote.origin.url"),t.commitTime?n("rev-parse","HEAD","--git-path","objects","--git-path","shallow"):void 0,s("init","-q")]);await s("add","\
-Af"),o&&/^\w+:\/\/|@/.test(o)&&await s("remote","add","origin",o.replace(/^(https?:\/\/)[^/@]*@|(\/\/)[^/@]*:[^/@]*@/,"$1$2"));let[l,m,u]=a?.split(`
`)??[];!l||!m||!u||(j(g.join(i,".git/objects/info/alternates"),`${g.resolve(t.dir,m)}
`),p(g.resolve(t.dir,u))&&V(g.resolve(t.dir,u),g.join(i,".git/shallow")),await h(["update-ref","HEAD",l],i,r,e))}async function $i(i){let{checkout:t,env:r,scratch:e}=i,n=t.files.includes("minil.toml")?
"minil.toml":"Build.PL",s=["Minilla","Software::License"].map(c=>({module:c,range:"0",place:{file:n}}));await i.finishAndCache(s),await i.ensureConfigurable();let o=g.join(e,"minilla",g.basename(t.dir));
for(let c of t.files)V(g.join(t.dir,c),g.join(o,c));await tt(o,i);let a=`*Minilla::WorkDir::_build_changes_time = sub { scalar Time::Piece::gmtime(${C(t,r)}) };`,l=String.raw`my $meta = \&Minilla::Project::cpan_meta; *Minilla::Project::cpan_meta = sub { $meta->($_[0], $_[1] || 'testing') };`,
m=[t.commitTime&&a,i.tag?.trial&&l,"Minilla::CLI->new->run(@ARGV)"],d=[...["CLI","Project","WorkDir"].map(c=>`-MMinilla::${c}`),"-e",m.filter(Boolean).join(" "),"--","--no-auto-install","dist","--no-t\
est"],T=()=>N(o).find(({name:c})=>c.endsWith(".tar.gz")&&!t.files.includes(c)),P={title:"minil dist",file:i.perl.path,args:d,cwd:o,env:r};await i.run(P,n,()=>T()!==void 0);let{unpack:A}=await import("./archive-H4GWBW3P.js"),
x=await A(g.join(o,T()?.name??""),g.join(e,"minilla-tarball"));it.renameSync(x,i.folder)}import Ai from"node:path";var Q=({dir:i})=>_(i,"_build","build_params"),et={requires:["runtime","requires"],recommends:["runtime","recommends"],build_requires:["build","requires"],test_requires:["test","requires"],configure_requires:[
"configure","requires"]};function rt(i){if(/'test_requires' =>/.test(_(i.dir,"_build","prereqs")))return[];let t=Q(i);return Object.entries(et).flatMap(([r,[e,n]])=>[...(new RegExp(`'${r}' => \\{([^}]*\
)`).exec(t)?.[1]??"").matchAll(/'([\w:]+)' => (?:'([^']*)'|([\d.]+)|undef)/g)].map(([,o="",a,l])=>({module:o,range:a||l||"0",phase:e,relation:n})))}function nt(i){let[t]=f(i.env.PERL_LOCAL_LIB_ROOT,i.
platform),r=Q(i),e=r!==""&&!/'install_base' => '/.test(r);return b(i,"Build","install",...t&&e?["--install_base",t]:[])}var X={name:"module-build",script:{file:"Build.PL",product:"Build"},configure:(i,t)=>k(
i,"Build.PL",t),identify(i,t){let[,r,e]=/^Creating new '.*' script for '(.*)' version '(.*)'/m.exec(t.join(`
`))??[];return{name:r,version:e}},fallbackPrereqs:rt,build:i=>b(i,"Build"),test:i=>b(i,"Build","test"),install:nt,distAction(i,t,r){if(!p(Ai.join(i.dir,"_build","build_params")))return;let e=_(i.dir,"\
Build.PL");if(ai(e)&&p(Ai.join(t.dir,"META.json")))return;let n=/'sign' => (?!undef|0|'0?')/.test(Q(i)),s=L(e,o=>/\bsign\b/.test(o));return{commands:[k(t,"Build.PL",r),b(t,"Build","distdir","--sign","\
0")],findings:n?[v("signing-skipped","Build.PL asks for a signature.",{file:"Build.PL",line:s})]:[]}}};import F from"node:fs";import y from"node:path";function Be(i,t,r){let e=["Makefile.PL","Build.PL"].some(o=>F.existsSync(y.join(i.dir,o)))&&F.existsSync(y.join(i.dir,"blib")),n=y.join(F.mkdtempSync(y.join(i.scratch,"prove-")),"arguments"),s=t.map(o=>o.
startsWith("-")?`./${o}`:o);return F.writeFileSync(n,[e?"--blib":"--lib",`--jobs=${r}`,"--harness=DistBuild::Harness",...s,""].join(`
`)),{...b(i,y.join(oi,"prove.pl"),n),title:`prove ${e?"-b":"-l"} ${s.length>5?`(${s.length} files)`:s.join(" ")}`}}var Bi={name:"prove",identify:()=>({})};var I={"module-build":{marks:["Build.PL"],builder:X},makemaker:{marks:["Makefile.PL"],builder:Y},dzil:{marks:["dist.ini"],authoringTool:gi},minilla:{marks:["minil.toml"],authoringTool:$i},prove:{marks:[
"cpanfile","t"],builder:Bi}},De=Object.keys(I),Ue=Object.values(I).flatMap(({marks:i})=>i),qe=i=>I[i]?.authoringTool;function Fe(i,t){if(!Mi.statSync(i,{throwIfNoEntry:!1})?.isDirectory())throw E("no-\
distribution",`${i} is not a folder.`);let r=Object.entries(I).filter(([l])=>t==="auto"||t===l),[e]=r.find(([,{marks:l}])=>l.some(m=>Mi.existsSync(H.join(i,m))))??[];if(e)return e;let n=r.flatMap(([,{
marks:l}])=>l.map(m=>m==="t"?"t/":m)).join(", "),s=["Makefile.PL","Build.PL","dist.ini"],o=N(i).flatMap(({name:l})=>s.some(m=>p(H.join(i,l,m)))?l:[]),a=o.length?` There is one in ${J(o)}.`:"";throw E(
"no-distribution",`${i} has no distribution${t==="auto"?"":` for builder ${t}`}: looked for ${n}.${a}`)}function He(i,t){let r=I[i]?.builder;if(r)return r;if(p(H.join(t,"Build.PL")))return X;if(p(H.join(
t,"Makefile.PL")))return Y;throw E("configure-failed","The built distribution has no Makefile.PL or Build.PL.",{file:"dist.ini",hint:"Add [MakeMaker] or [@Basic] to dist.ini."})}export{Ei as a,Ut as b,Li as c,Wi as d,zi as e,qt as f,Ki as g,Ft as h,Ht as i,Gt as j,Vt as k,di as l,st as m,lt as n,Ii as o,Ni as p,C as q,_t as r,Et as s,bt as t,fi as u,Zi as v,Z as w,Be as x,De as y,
Ue as z,qe as A,Fe as B,He as C};
