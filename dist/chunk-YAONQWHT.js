import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{b as ot}from"./chunk-PTSOXJUU.js";import{a as w,b as O,d as st}from"./chunk-JMBHFBDN.js";import{b as M,c as rt,j as nt,k as h}from"./chunk-T5GB57JH.js";import{c as p,d as V,e as L,
i as it,k as et}from"./chunk-7EEMQIHT.js";import{f,g as E,k as Q,m as R,q as v,s as P}from"./chunk-AMAL5T5A.js";import{a as X,b as y,c as A,d as F,e as H,f as N,k as J,m as tt}from"./chunk-YHUVVPLT.js";import It from"node:path";var lt=(...t)=>t.join("|"),at=String.raw`blib|pm_to_blib|MYMETA\.\w+`,mt=String.raw`_build|_eumm|\.build|cover_db|Build(\.bat)?`,At=String.raw`[\w-]+-v?\d[\d._]*(${rt})?\.tar\.gz`,Mt=new RegExp(lt(`^(${lt(
mt,At,"local|node_modules|_build_params")})$`,String.raw`(^|/)(${at}|Makefile\.old)$`)),wt=new RegExp(String.raw`^(${at}|_build)(/|$)|(^|/)\._[^/]*$`),Ot=new RegExp(String.raw`^(${mt}|\.git\w*|Makefile(\.old)?|SIGNATURE|local/(bin|lib/perl5))(/|$)|(^|/)\.DS_Store$`),
ct=t=>Mt.test(t),ri=t=>wt.test(t),ni=t=>Ot.test(t);var kt={report:"report.json",junit:"junit.xml",lcov:"lcov.info"},Bt=/^[^/]+-v?\d[^/]*\.tar\.gz$/;function ut(t,i){let r=i&&tt(t,i);return r===void 0?()=>!1:r?e=>`${e}/`.startsWith(`${r}/`):e=>Bt.test(
e)||Object.values(kt).includes(e)}var xt=/(^|\/)(\.git|(?<!(^|\/)(x?t|corpus)\/.*)(\.hg|\.svn|\.bzr|\.jj|CVS|_darcs))(\/|$)/;function vt(t,i){let r=X(t,s=>xt.test(s)||ct(s)||i(s)),e=new Set(r),n=s=>{if(/(^|\/)Makefile$/.test(s))return[
`${s}.PL`];let[,o,a]=/^(.*)\.(c|o|obj|bs|xsc|def)$/.exec(s)??[];return o?[`${o}.xs`,...a==="c"?[]:[`${o}.c`,`${o}.cpp`]]:[]};return r.filter(s=>!n(s).some(o=>e.has(o)))}var j=({commitTime:t},i)=>Number(
/^\d+$/.exec(i.SOURCE_DATE_EPOCH??"")?.[0]??t??946684800),pi=(t,i)=>({dir:t,root:t,files:i,fromGit:!1,executable:new Map,isOutput:()=>!1});async function gi(t,i,{installBase:r,outputDir:e},n,s){let[o,
a,l]=await Promise.all([h(["ls-files","-z","--stage","--recurse-submodules"],t,n,s),h(["rev-parse","--show-toplevel"],t,n,s),h(["-c","log.showSignature=false","log","-1","--format=%ct"],t,n,s)]),m=r&&
F(t,r),u=c=>!!m&&`${c}/`.startsWith(`${m}/`),d=ut(t,e),T=new Map,_=[];for(let c of(o??"").split("\0")){let b=c.slice(c.indexOf("	")+1);!b||u(b)||d(b)||_.at(-1)===b||!f(It.join(t,b))||(_.push(b),c.startsWith(
"100")&&T.set(b,c.startsWith("100755")))}let S=_.length>0,x=a?.trim()||(F(i,t)===void 0?t:i);return{dir:t,root:A(x)??x,files:S?_:vt(t,c=>u(c)||d(c)),fromGit:S,executable:T,isOutput:d,commitTime:S&&Number(
l)||void 0}}import St from"node:fs";import q from"node:path";var Ei=t=>/^[A-Za-z_]\w*(::\w+)*$/.test(t),dt=t=>t.split(",").every(i=>/^\s*(?:(?:[<>]=?|[=!]=)\s*)?v?\d[\d._]*\s*$/.test(i));function yt(t,i){let r=t.replace(/^Dist::Zilla::Plugin::/,"").replace(/^Dist::Zilla::PluginBundle::/,"@");return R(i,e=>/^\s*\[\s*=?([^\s/\]]+)/.exec(e)?.[1]===r)??R(i,e=>e.includes(t))}var Nt=t=>String.
raw`
  for my $plugin (map "Dist::Zilla::Plugin::$_", qw(Git::NextVersion AutoVersion)) {
    eval "require $plugin" or next;
    my $provide = $plugin->can('provide_version');
    *{"$plugin\::provide_version"} = sub {
      my $version = '${t}';
      my $keeps_v = $_[0]->can('version_regexp') && $version =~ $_[0]->version_regexp && $1 eq $version;
      $version =~ s/^v// unless $keeps_v;
      local $ENV{V} = $version;
      $provide->(@_);
    };
  }`.replace(/\n */g," ");async function ft(t){let{checkout:i,perl:r,tag:e}=t,n={...nt(t.env,i.dir),...e?.trial&&{TRIAL:"1"}};function s(...m){let u=i.commitTime?`$^T = ${j(i,n)}; `:"",d=e&&m[0]==="bu\
ild"&&!n.V?Nt(e.version):"",T=["-MDist::Zilla::App","-e",`${u}${d} Dist::Zilla::App->run`,"--"],_={title:`dzil ${m[0]}`,file:r.path,args:[...T,...m],cwd:i.dir,env:n};return t.run(_,"dist.ini")}let o=E(
i.dir,"dist.ini"),a={module:"Dist::Zilla",range:"0",place:{file:"dist.ini"}};await t.ensureInstalled([a]);let l=(await s("authordeps","--versions")).flatMap(m=>{let[,u,d="0"]=/^([\w:]+)(?: = (.+))?$/.
exec(m.trim())??[];return!u||et(i.dir,u)?[]:[{module:u,range:dt(d)?d:"0",place:{file:"dist.ini",line:yt(u,o)}}]});await t.finishAndCache([a,...l]),await s("build","--in",t.folder)}import D from"node:fs";import U from"node:path";import Et from"node:fs";import G from"node:path";import k from"node:fs";import jt from"node:os";import gt from"node:path";var pt=t=>!/[\s,]/.test(t);function Ct(t){let i=process.getuid?.(),r=gt.join(t,`dist-build-links-${i??"user"}`);k.mkdirSync(r,{recursive:!0,mode:493});let e=k.lstatSync(r);return e.isDirectory()&&(i===
void 0||e.uid===i&&(e.mode&18)===0)?r:k.mkdtempSync(`${r}-`)}function _t(t,i){if(pt(t))return t;let r=[jt.tmpdir(),i.windows?process.env.ProgramData:"/tmp"].find(e=>e&&pt(e));if(!r)return t;try{let e=gt.
join(Ct(r),J(t).slice(0,16));return k.lstatSync(e,{throwIfNoEntry:!1})||k.symlinkSync(t,e,"junction"),e}catch{return t}}var Dt="INPUT_|STATE_|PAUSE_(TOKEN|USER|PASSWORD)$",Ut="ACTIONS_(RUNTIME|ID_TOKEN|RESULTS|CACHE)_|(GITHUB|GH)_TOKEN$",qt="GITHUB_(ENV|OUTPUT|PATH|STATE|STEP_SUMMARY)$",Ft=new RegExp(`^(${Dt}|${Ut}|${qt}\
)`,"i");function ji(t,i){let r=(e="")=>i.some(n=>n.length<8?e===n:e.includes(n));return Object.fromEntries(Object.entries(t).filter(([e,n])=>!Ft.test(e)&&!r(n)))}function Pt(t,i){let r=i.windows?t.replaceAll(
"\\","/"):t.replace(/[\\"]/g,"\\$&");return/[\s'"\\]/.test(r)?`"${r}"`:r}var ht=(t="")=>t.match(/(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|\S)+/g)??[];function Tt(t,i,r){let e=ht(i.PERL_MM_OPT).filter(o=>!/^["']?(\w*PREFIX|LIB|DESTDIR|INSTALL\w+)=/i.
test(o)),n=/^["']?(?:--)?(?:install[-_]?(?:base|path|dirs)|prefix|destdir)(=|["']?$)/i,s=ht(i.PERL_MB_OPT).filter((o,a,l)=>!n.test(o)&&(n.exec(l[a-1]??"")?.[1]??"=")==="=");return{PERL_MM_OPT:[...e,`I\
NSTALL_BASE=${Pt(t,r)}`].join(" "),PERL_MB_OPT:[...s,"--install_base",Pt(t,r)].join(" ")}}function bt(t,i,r){let[e=""]=p(t.PERL_LOCAL_LIB_ROOT,r);return it(i.version)>=5.02||!/\s/.test(e)?t:{...t,PERL_MM_OPT:Tt(
_t(e,r),t,r).PERL_MM_OPT}}var Ht=(t,i)=>i.path.join(t,"lib","perl5");function Vt(t,i,r){let e=(n,s)=>L([n,...p(s,r)],r);return{PERL5LIB:e(Ht(t,r),i.PERL5LIB??i.PERLLIB),PERL_LOCAL_LIB_ROOT:e(t,i.PERL_LOCAL_LIB_ROOT),
...Tt(t,i,r)}}function Ci(t,i,r){let e=L([r.path.join(i,"bin"),...p(t.PATH,r)],r);return{...t,...Vt(i,t,r),PATH:e}}function W(t,i){return i.windows?[i.path.resolve(t.path,"..","..","..","c","bin")]:[]}
function Gt(t,i,r){let{config:e}=t,s=[...["site","vendor",""].flatMap(l=>[e[`install${l}script`],e[`install${l}bin`]]),e.sitescriptexp,e.vendorscriptexp,e.scriptdirexp].flatMap(l=>l||[]),o=new Set(p(i.
PATH,r).map(l=>V(l,r)));return p(L([...s,...W(t,r)],r),r).filter(l=>!o.has(V(l,r)))}function Di(t,i,r,e){let n=[...p(t.PATH,e),...Gt(i,t,e)],s=M("perl",t,e);if(!s||A(s)!==A(i.path)){let o=e.windows?G.
dirname(i.path):Et.mkdtempSync(G.join(r,"bin-"));e.windows||Et.symlinkSync(i.path,G.join(o,"perl")),n.unshift(o)}return{...t,PATH:L(n,e)}}var Ui=t=>({PERL_USE_UNSAFE_INC:"1",...t,PERL_MM_USE_DEFAULT:"\
1",NONINTERACTIVE_TESTING:"1",PERL_AUTOINSTALL:"--skipdeps",GIT_TERMINAL_PROMPT:"0"}),qi={AUTHOR_TESTING:"1",RELEASE_TESTING:"1"},Fi=t=>({...t,AUTHOR_TESTING:void 0,RELEASE_TESTING:void 0});function Wt(t,{perl:i,env:r,platform:e}){let n=i.config[t]||t,s=L([...W(i,e),...p(r.PATH,e)],e),[o=n]=n.split(/\s+/);return{name:o,file:M(n,{...r,PATH:s},e)??M(o,{...r,PATH:s},e)}}function z(t){let{name:i,
file:r}=Wt("make",t);if(!r)throw P("no-make",`This Perl builds with "${i}", which is not on PATH.`);return r}function Rt(t,i){return i>1&&!/(^|[\\/])[nd]make(\.exe)?$/i.test(t)?[`-j${i}`]:[]}var B=(t,...i)=>({
file:z(t),args:i,cwd:t.dir,env:t.env});var C=(t,i="utf8")=>D.readFileSync(U.join(t.dir,"Makefile"),i),$=(t,i)=>new RegExp(`^${i} = *(.*?) *\\r?$`,"m").exec(t)?.[1],zt={PREREQ_PM:"runtime",BUILD_REQUIRES:"build",TEST_REQUIRES:"test",CONFIGURE_REQUIRES:"\
configure"},Kt=6.6303,Zt=["LIBDIR","ARCHLIB","AUTODIR","ARCHAUTODIR","BIN","SCRIPT","MAN1DIR","MAN3DIR"];function Yt(t){let i=C(t),r=(e,n=0)=>(n<5?$(i,e)??"$":"$").replace(/\$\((\w+)\)/g,(s,o)=>r(o,n+
1));for(let e of Zt.map(n=>r(`INST_${n}`))){let n=U.join(t.dir,e,".exists");/^blib[\w/\\]*$/.test(e)&&!D.existsSync(n)&&N(n,"")}}var K={name:"makemaker",script:{file:"Makefile.PL",product:"Makefile"},
configure(t,i,r){let e=bt(t.env,t.perl,t.platform),n=`${e.PERL_MM_OPT??""}${r?"":" INSTALLMAN1DIR=none INSTALLMAN3DIR=none"}`;return O({...t,env:{...e,PERL_MM_OPT:n}},"Makefile.PL",i)},identify(t){let i=C(
t),r=$(i,"VERSION"),e=$(i,"VERSION_FROM")||void 0,n=r==="undef"||r==="0"&&!/^# +VERSION => q\[0\]/m.test(i);return{name:$(i,"DISTNAME"),version:n?"":r,versionFrom:e?.replaceAll("\\","/")}},fallbackPrereqs(t){
let i=C(t);return!(Number($(i,"MM_VERSION")?.replace("_",""))<Kt)&&["MYMETA.json","MYMETA.yml"].some(e=>D.existsSync(U.join(t.dir,e)))?[]:Object.entries(zt).flatMap(([e,n])=>[...(new RegExp(`^# +${e} \
=> \\{(.*)\\}`,"m").exec(i)?.[1]??"").matchAll(/([\w:]+)=>(?:q\[(.*?)\]|undef)/g)].map(([,o="",a])=>({module:o,range:a||"0",phase:n,relation:"requires"})))},prepare:Yt,build:(t,i)=>B(t,...Rt(z(t),i)),
test:t=>B(t,"test"),install:t=>B(t,"pure_install"),distAction(t,i){let r=C(t,"latin1"),e=r.replace(/^(distdir *:.*?) distsignature\b/m,"$1"),n=$(r,"PREOP"),s=n&&!/\b(sign|cpansign|upload|gpg|git|dist_preop)\b/.
test(n)?`
	-$(PREOP)`:"";D.writeFileSync(U.join(i.dir,"Makefile"),`${e}
dist_build_folder : distdir${s}
`,"latin1");let o=R(E(t.dir,"Makefile.PL"),l=>/\bSIGN\b|^\s*sign\b/.test(l)),a=e===r?[]:[v("signing-skipped","Makefile.PL asks for a signature.",{file:"Makefile.PL",line:o})];return{commands:[B(i,"dis\
t_build_folder")],findings:a}}};import Qt from"node:fs";import g from"node:path";async function Xt(t,{checkout:i,env:r,platform:e}){let n=async(...d)=>(await h(d,i.dir,r,e))?.trim();async function s(...d){if(await h(d,t,r,e)===void 0)throw P("required-command","Minilla needs a wor\
king git.")}let[o,a]=await Promise.all([n("config","--get","remote.origin.url"),i.commitTime?n("rev-parse","HEAD","--git-path","objects","--git-path","shallow"):void 0,s("init","-q")]);await s("add","\
-Af"),o&&/^\w+:\/\/|@/.test(o)&&await s("remote","add","origin",o.replace(/^(https?:\/\/)[^/@]*@|(\/\/)[^/@]*:[^/@]*@/,"$1$2"));let[l,m,u]=a?.split(`
`)??[];!l||!m||!u||(N(g.join(t,".git/objects/info/alternates"),`${g.resolve(i.dir,m)}
`),f(g.resolve(i.dir,u))&&H(g.resolve(i.dir,u),g.join(t,".git/shallow")),await h(["update-ref","HEAD",l],t,r,e))}async function Lt(t){let{checkout:i,env:r,scratch:e}=t,n=i.files.includes("minil.toml")?
"minil.toml":"Build.PL",s=["Minilla","Software::License"].map(c=>({module:c,range:"0",place:{file:n}}));await t.finishAndCache(s),await t.ensureConfigurable();let o=g.join(e,"minilla",g.basename(i.dir));
for(let c of i.files)H(g.join(i.dir,c),g.join(o,c));await Xt(o,t);let a=`*Minilla::WorkDir::_build_changes_time = sub { scalar Time::Piece::gmtime(${j(i,r)}) };`,l=String.raw`my $meta = \&Minilla::Project::cpan_meta; *Minilla::Project::cpan_meta = sub { $meta->($_[0], $_[1] || 'testing') };`,
m=[i.commitTime&&a,t.tag?.trial&&l,"Minilla::CLI->new->run(@ARGV)"],d=[...["CLI","Project","WorkDir"].map(c=>`-MMinilla::${c}`),"-e",m.filter(Boolean).join(" "),"--","--no-auto-install","dist","--no-t\
est"],T=()=>y(o).find(({name:c})=>c.endsWith(".tar.gz")&&!i.files.includes(c)),_={title:"minil dist",file:t.perl.path,args:d,cwd:o,env:r};await t.run(_,n,()=>T()!==void 0);let{unpack:S}=await import("./archive-H4GWBW3P.js"),
x=await S(g.join(o,T()?.name??""),g.join(e,"minilla-tarball"));Qt.renameSync(x,t.folder)}import $t from"node:path";var Z=({dir:t})=>E(t,"_build","build_params"),Jt={requires:["runtime","requires"],recommends:["runtime","recommends"],build_requires:["build","requires"],test_requires:["test","requires"],configure_requires:[
"configure","requires"]};function ti(t){if(/'test_requires' =>/.test(E(t.dir,"_build","prereqs")))return[];let i=Z(t);return Object.entries(Jt).flatMap(([r,[e,n]])=>[...(new RegExp(`'${r}' => \\{([^}]*\
)`).exec(i)?.[1]??"").matchAll(/'([\w:]+)' => (?:'([^']*)'|([\d.]+)|undef)/g)].map(([,o="",a,l])=>({module:o,range:a||l||"0",phase:e,relation:n})))}function ii(t){let[i]=p(t.env.PERL_LOCAL_LIB_ROOT,t.
platform),r=Z(t),e=r!==""&&!/'install_base' => '/.test(r);return w(t,"Build","install",...i&&e?["--install_base",i]:[])}var Y={name:"module-build",script:{file:"Build.PL",product:"Build"},configure:(t,i)=>O(
t,"Build.PL",i),identify(t,i){let[,r,e]=/^Creating new '.*' script for '(.*)' version '(.*)'/m.exec(i.join(`
`))??[];return{name:r,version:e}},fallbackPrereqs:ti,build:t=>w(t,"Build"),test:t=>w(t,"Build","test"),install:ii,distAction(t,i,r){if(!f($t.join(t.dir,"_build","build_params")))return;let e=E(t.dir,"\
Build.PL");if(ot(e)&&f($t.join(i.dir,"META.json")))return;let n=/'sign' => (?!undef|0|'0?')/.test(Z(t)),s=R(e,o=>/\bsign\b/.test(o));return{commands:[O(i,"Build.PL",r),w(i,"Build","distdir","--sign","\
0")],findings:n?[v("signing-skipped","Build.PL asks for a signature.",{file:"Build.PL",line:s})]:[]}}};var I={"module-build":{marks:["Build.PL"],builder:Y},makemaker:{marks:["Makefile.PL"],builder:K},dzil:{marks:["dist.ini"],authoringTool:ft},minilla:{marks:["minil.toml"],authoringTool:Lt},prove:{marks:[
"cpanfile","t"],builder:st}},Oe=Object.keys(I),ke=Object.values(I).flatMap(({marks:t})=>t),Be=t=>I[t]?.authoringTool;function Ie(t,i){if(!St.statSync(t,{throwIfNoEntry:!1})?.isDirectory())throw P("no-\
distribution",`${t} is not a folder.`);let r=Object.entries(I).filter(([l])=>i==="auto"||i===l),[e]=r.find(([,{marks:l}])=>l.some(m=>St.existsSync(q.join(t,m))))??[];if(e)return e;let n=r.flatMap(([,{
marks:l}])=>l.map(m=>m==="t"?"t/":m)).join(", "),s=["Makefile.PL","Build.PL","dist.ini"],o=y(t).flatMap(({name:l})=>s.some(m=>f(q.join(t,l,m)))?l:[]),a=o.length?` There is one in ${Q(o)}.`:"";throw P(
"no-distribution",`${t} has no distribution${i==="auto"?"":` for builder ${i}`}: looked for ${n}.${a}`)}function xe(t,i){let r=I[t]?.builder;if(r)return r;if(f(q.join(i,"Build.PL")))return Y;if(f(q.join(
i,"Makefile.PL")))return K;throw P("configure-failed","The built distribution has no Makefile.PL or Build.PL.",{file:"dist.ini",hint:"Add [MakeMaker] or [@Basic] to dist.ini."})}export{_t as a,ji as b,bt as c,Ht as d,Vt as e,Ci as f,Gt as g,Di as h,Ui as i,qi as j,Fi as k,ct as l,ri as m,ni as n,kt as o,xt as p,j as q,pi as r,gi as s,Ei as t,dt as u,Wt as v,z as w,Oe as x,ke as y,
Be as z,Ie as A,xe as B};
