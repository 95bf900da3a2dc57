import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{b as mt}from"./chunk-PTSOXJUU.js";import{c as g,d as K,e as L,g as B,j as M,k as ot,l as st,s as lt,w as at,x as h}from"./chunk-OHMO6SVG.js";import{f,g as p,k as et,m as R,q as N,s as _}from"./chunk-Y73QJSKT.js";
import{a as v,b as D,c as x,d as W,e as z,f as C,k as rt,m as nt}from"./chunk-YHUVVPLT.js";import Bt from"node:fs";import G from"node:path";import Ft from"node:path";var ct=(...t)=>t.join("|"),ut=String.raw`blib|pm_to_blib|MYMETA\.\w+`,dt=String.raw`_build|_eumm|\.build|cover_db|Build(\.bat)?`,vt=String.raw`[\w-]+-v?\d[\d._]*(-TRIAL)?\.tar\.gz`,Dt=new RegExp(ct(`^\
(${ct(dt,vt,"local|node_modules|_build_params")})$`,String.raw`(^|/)(${ut}|Makefile\.old)$`)),Ct=new RegExp(String.raw`^(${ut}|_build)(/|$)|(^|/)\._[^/]*$`),jt=new RegExp(String.raw`^(${dt}|\.git\w*|Makefile(\.old)?|SIGNATURE|local/(bin|lib/perl5))(/|$)|(^|/)\.DS_Store$`),
pt=t=>Dt.test(t),bi=t=>Ct.test(t),Ti=t=>jt.test(t);var qt={report:"report.json",junit:"junit.xml",lcov:"lcov.info"},Ut=/^[^/]+-v?\d[^/]*\.tar\.gz$/;function ft(t,i){let r=i&&nt(t,i);return r===void 0?()=>!1:r?e=>`${e}/`.startsWith(`${r}/`):e=>Ut.test(
e)||Object.values(qt).includes(e)}var Ht=/(^|\/)(\.git|(?<!(^|\/)(x?t|corpus)\/.*)(\.hg|\.svn|\.bzr|\.jj|CVS|_darcs))(\/|$)/;function Gt(t,i){let r=v(t,s=>Ht.test(s)||pt(s)||i(s)),e=new Set(r),n=s=>{if(/(^|\/)Makefile$/.test(s))return[
`${s}.PL`];let[,o,a]=/^(.*)\.(c|o|obj|bs|xsc|def)$/.exec(s)??[];return o?[`${o}.xs`,...a==="c"?[]:[`${o}.c`,`${o}.cpp`]]:[]};return r.filter(s=>!n(s).some(o=>e.has(o)))}var j=({commitTime:t},i)=>Number(
/^\d+$/.exec(i.SOURCE_DATE_EPOCH??"")?.[0]??t??946684800),Oi=(t,i)=>({dir:t,root:t,files:i,fromGit:!1,executable:new Map,isOutput:()=>!1});async function Ii(t,i,{installBase:r,outputDir:e},n,s){let[o,
a,l]=await Promise.all([h(["ls-files","-z","--stage","--recurse-submodules"],t,n,s),h(["rev-parse","--show-toplevel"],t,n,s),h(["-c","log.showSignature=false","log","-1","--format=%ct"],t,n,s)]),m=r&&
W(t,r),u=c=>!!m&&`${c}/`.startsWith(`${m}/`),d=ft(t,e),T=new Map,P=[];for(let c of(o??"").split("\0")){let S=c.slice(c.indexOf("	")+1);!S||u(S)||d(S)||P.at(-1)===S||!f(Ft.join(t,S))||(P.push(S),c.startsWith(
"100")&&T.set(S,c.startsWith("100755")))}let $=P.length>0,y=a?.trim()||(W(i,t)===void 0?t:i);return{dir:t,root:x(y)??y,files:$?P:Gt(t,c=>u(c)||d(c)),fromGit:$,executable:T,isOutput:d,commitTime:$&&Number(
l)||void 0}}var yi=t=>/^[A-Za-z_]\w*(::\w+)*$/.test(t),gt=t=>t.split(",").every(i=>/^\s*(?:(?:[<>]=?|[=!]=)\s*)?v?\d[\d._]*\s*$/.test(i));function Vt(t,i){let r=t.replace(/^Dist::Zilla::Plugin::/,"").replace(/^Dist::Zilla::PluginBundle::/,"@");return R(i,e=>/^\s*\[\s*=?([^\s/\]]+)/.exec(e)?.[1]===r)??R(i,e=>e.includes(t))}var Wt=t=>String.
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
  }`.replace(/\n */g," ");async function Et(t){let{checkout:i,perl:r,tag:e}=t,n={...at(t.env,i.dir),...e?.trial&&{TRIAL:"1"}};function s(...m){let u=i.commitTime?`$^T = ${j(i,n)}; `:"",d=e&&m[0]==="bu\
ild"&&!n.V?Wt(e.version):"",T=["-MDist::Zilla::App","-e",`${u}${d} Dist::Zilla::App->run`,"--"],P={title:`dzil ${m[0]}`,file:r.path,args:[...T,...m],cwd:i.dir,env:n};return t.run(P,"dist.ini")}let o=p(
i.dir,"dist.ini"),a={module:"Dist::Zilla",range:"0",place:{file:"dist.ini"}};await t.ensureInstalled([a]);let l=(await s("authordeps","--versions")).flatMap(m=>{let[,u,d="0"]=/^([\w:]+)(?: = (.+))?$/.
exec(m.trim())??[];return!u||st(i.dir,u)?[]:[{module:u,range:gt(d)?d:"0",place:{file:"dist.ini",line:Vt(u,o)}}]});await t.finishAndCache([a,...l]),await s("build","--in",t.folder)}import U from"node:fs";import F from"node:path";import bt from"node:fs";import Y from"node:path";import w from"node:fs";import zt from"node:os";import _t from"node:path";var Pt=t=>!/[\s,]/.test(t);function Kt(t){let i=process.getuid?.(),r=_t.join(t,`dist-build-links-${i??"user"}`);w.mkdirSync(r,{recursive:!0,mode:493});let e=w.lstatSync(r);return e.isDirectory()&&(i===
void 0||e.uid===i&&(e.mode&18)===0)?r:w.mkdtempSync(`${r}-`)}function ht(t,i){if(Pt(t))return t;let r=[zt.tmpdir(),i.windows?process.env.ProgramData:"/tmp"].find(e=>e&&Pt(e));if(!r)return t;try{let e=_t.
join(Kt(r),rt(t).slice(0,16));return w.lstatSync(e,{throwIfNoEntry:!1})||w.symlinkSync(t,e,"junction"),e}catch{return t}}var Yt="INPUT_|STATE_|PAUSE_(TOKEN|USER|PASSWORD)$",Zt="ACTIONS_(RUNTIME|ID_TOKEN|RESULTS|CACHE)_|(GITHUB|GH)_TOKEN$",Qt="GITHUB_(ENV|OUTPUT|PATH|STATE|STEP_SUMMARY)$",Jt=new RegExp(`^(${Yt}|${Zt}|${Qt}\
)`,"i");function te(t,i){let r=(e="")=>i.some(n=>n.length<8?e===n:e.includes(n));return Object.fromEntries(Object.entries(t).filter(([e,n])=>!Jt.test(e)&&!r(n)))}function Tt(t,i){let r=i.windows?t.replaceAll(
"\\","/"):t.replace(/[\\"]/g,"\\$&");return/[\s'"\\]/.test(r)?`"${r}"`:r}var St=(t="")=>t.match(/(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|\S)+/g)??[];function Rt(t,i,r){let e=St(i.PERL_MM_OPT).filter(o=>!/^["']?(\w*PREFIX|LIB|DESTDIR|INSTALL\w+)=/i.
test(o)),n=/^["']?(?:--)?(?:install[-_]?(?:base|path|dirs)|prefix|destdir)(=|["']?$)/i,s=St(i.PERL_MB_OPT).filter((o,a,l)=>!n.test(o)&&(n.exec(l[a-1]??"")?.[1]??"=")==="=");return{PERL_MM_OPT:[...e,`I\
NSTALL_BASE=${Tt(t,r)}`].join(" "),PERL_MB_OPT:[...s,"--install_base",Tt(t,r)].join(" ")}}function Lt(t,i,r){let[e=""]=g(t.PERL_LOCAL_LIB_ROOT,r);return M(i.version)>=5.02||!/\s/.test(e)?t:{...t,PERL_MM_OPT:Rt(
ht(e,r),t,r).PERL_MM_OPT}}var Xt=(t,i)=>i.path.join(t,"lib","perl5");function ti(t,i,r){let e=(n,s)=>L([n,...g(s,r)],r);return{PERL5LIB:e(Xt(t,r),i.PERL5LIB??i.PERLLIB),PERL_LOCAL_LIB_ROOT:e(t,i.PERL_LOCAL_LIB_ROOT),
...Rt(t,i,r)}}function ie(t,i,r){let e=L([r.path.join(i,"bin"),...g(t.PATH,r)],r);return{...t,...ti(i,t,r),PATH:e}}function Z(t,i){return i.windows?[i.path.resolve(t.path,"..","..","..","c","bin")]:[]}
function ii(t,i,r){let{config:e}=t,s=[...["site","vendor",""].flatMap(l=>[e[`install${l}script`],e[`install${l}bin`]]),e.sitescriptexp,e.vendorscriptexp,e.scriptdirexp].flatMap(l=>l||[]),o=new Set(g(i.
PATH,r).map(l=>K(l,r)));return g(L([...s,...Z(t,r)],r),r).filter(l=>!o.has(K(l,r)))}function ee(t,i,r,e){let n=[...g(t.PATH,e),...ii(i,t,e)],s=B("perl",t,e);if(!s||x(s)!==x(i.path)){let o=e.windows?Y.
dirname(i.path):bt.mkdtempSync(Y.join(r,"bin-"));e.windows||bt.symlinkSync(i.path,Y.join(o,"perl")),n.unshift(o)}return{...t,PATH:L(n,e)}}var re=t=>({PERL_USE_UNSAFE_INC:"1",...t,PERL_MM_USE_DEFAULT:"\
1",NONINTERACTIVE_TESTING:"1",PERL_AUTOINSTALL:"--skipdeps",GIT_TERMINAL_PROMPT:"0"}),ne={AUTHOR_TESTING:"1",RELEASE_TESTING:"1"},oe=t=>({...t,AUTHOR_TESTING:void 0,RELEASE_TESTING:void 0});var b=({perl:t,dir:i,env:r},...e)=>({file:t.path,args:e,cwd:i,env:r});function O(t,i,r){let e={PERL5_CPAN_IS_RUNNING:"1",PERL5_CPANPLUS_IS_RUNNING:"1",PERL5_CPANM_IS_RUNNING:"1"};return b({...t,env:{...t.
env,...e}},i,...r)}function ei(t,{perl:i,env:r,platform:e}){let n=i.config[t]||t,s=L([...Z(i,e),...g(r.PATH,e)],e),[o=n]=n.split(/\s+/);return{name:o,file:B(n,{...r,PATH:s},e)??B(o,{...r,PATH:s},e)}}function Q(t){let{name:i,
file:r}=ei("make",t);if(!r)throw _("no-make",`This Perl builds with "${i}", which is not on PATH.`);return r}function Mt(t,i){return i>1&&!/(^|[\\/])[nd]make(\.exe)?$/i.test(t)?[`-j${i}`]:[]}var I=(t,...i)=>({
file:Q(t),args:i,cwd:t.dir,env:t.env});var q=(t,i="utf8")=>U.readFileSync(F.join(t.dir,"Makefile"),i),A=(t,i)=>new RegExp(`^${i} = *(.*?) *\\r?$`,"m").exec(t)?.[1],ri={PREREQ_PM:"runtime",BUILD_REQUIRES:"build",TEST_REQUIRES:"test",CONFIGURE_REQUIRES:"\
configure"},ni=6.6303,oi=["LIBDIR","ARCHLIB","AUTODIR","ARCHAUTODIR","BIN","SCRIPT","MAN1DIR","MAN3DIR"];function si(t){let i=q(t),r=(e,n=0)=>(n<5?A(i,e)??"$":"$").replace(/\$\((\w+)\)/g,(s,o)=>r(o,n+
1));for(let e of oi.map(n=>r(`INST_${n}`))){let n=F.join(t.dir,e,".exists");/^blib[\w/\\]*$/.test(e)&&!U.existsSync(n)&&C(n,"")}}var J={name:"makemaker",script:{file:"Makefile.PL",product:"Makefile"},
configure(t,i,r){let e=Lt(t.env,t.perl,t.platform),n=`${e.PERL_MM_OPT??""}${r?"":" INSTALLMAN1DIR=none INSTALLMAN3DIR=none"}`;return O({...t,env:{...e,PERL_MM_OPT:n}},"Makefile.PL",i)},identify(t){let i=q(
t),r=A(i,"VERSION"),e=A(i,"VERSION_FROM")||void 0,n=r==="undef"||r==="0"&&!/^# +VERSION => q\[0\]/m.test(i);return{name:A(i,"DISTNAME"),version:n?"":r,versionFrom:e?.replaceAll("\\","/")}},fallbackPrereqs(t){
let i=q(t);return!(Number(A(i,"MM_VERSION")?.replace("_",""))<ni)&&["MYMETA.json","MYMETA.yml"].some(e=>U.existsSync(F.join(t.dir,e)))?[]:Object.entries(ri).flatMap(([e,n])=>[...(new RegExp(`^# +${e} \
=> \\{(.*)\\}`,"m").exec(i)?.[1]??"").matchAll(/([\w:]+)=>(?:q\[(.*?)\]|undef)/g)].map(([,o="",a])=>({module:o,range:a||"0",phase:n,relation:"requires"})))},prepare:si,build:(t,i)=>I(t,...Mt(Q(t),i)),
test:t=>I(t,"test"),install:t=>I(t,"pure_install"),distAction(t,i){let r=q(t,"latin1"),e=r.replace(/^(distdir *:.*?) distsignature\b/m,"$1"),n=A(r,"PREOP"),s=n&&!/\b(sign|cpansign|upload|gpg|git|dist_preop)\b/.
test(n)?`
	-$(PREOP)`:"";U.writeFileSync(F.join(i.dir,"Makefile"),`${e}
dist_build_folder : distdir${s}
`,"latin1");let o=R(p(t.dir,"Makefile.PL"),l=>/\bSIGN\b|^\s*sign\b/.test(l)),a=e===r?[]:[N("signing-skipped","Makefile.PL asks for a signature.",{file:"Makefile.PL",line:o})];return{commands:[I(i,"dis\
t_build_folder")],findings:a}}};import li from"node:fs";import E from"node:path";async function ai(t,{checkout:i,env:r,platform:e}){let n=async(...d)=>(await h(d,i.dir,r,e))?.trim();async function s(...d){if(await h(d,t,r,e)===void 0)throw _("required-command","Minilla needs a wor\
king git.")}let[o,a]=await Promise.all([n("config","--get","remote.origin.url"),i.commitTime?n("rev-parse","HEAD","--git-path","objects","--git-path","shallow"):void 0,s("init","-q")]);await s("add","\
-Af"),o&&/^\w+:\/\/|@/.test(o)&&await s("remote","add","origin",o.replace(/^(https?:\/\/)[^/@]*@|(\/\/)[^/@]*:[^/@]*@/,"$1$2"));let[l,m,u]=a?.split(`
`)??[];!l||!m||!u||(C(E.join(t,".git/objects/info/alternates"),`${E.resolve(i.dir,m)}
`),f(E.resolve(i.dir,u))&&z(E.resolve(i.dir,u),E.join(t,".git/shallow")),await h(["update-ref","HEAD",l],t,r,e))}async function At(t){let{checkout:i,env:r,scratch:e}=t,n=i.files.includes("minil.toml")?
"minil.toml":"Build.PL",s=["Minilla","Software::License"].map(c=>({module:c,range:"0",place:{file:n}}));await t.finishAndCache(s),await t.ensureConfigurable();let o=E.join(e,"minilla",E.basename(i.dir));
for(let c of i.files)z(E.join(i.dir,c),E.join(o,c));await ai(o,t);let a=`*Minilla::WorkDir::_build_changes_time = sub { scalar Time::Piece::gmtime(${j(i,r)}) };`,l=String.raw`my $meta = \&Minilla::Project::cpan_meta; *Minilla::Project::cpan_meta = sub { $meta->($_[0], $_[1] || 'testing') };`,
m=[i.commitTime&&a,t.tag?.trial&&l,"Minilla::CLI->new->run(@ARGV)"],d=[...["CLI","Project","WorkDir"].map(c=>`-MMinilla::${c}`),"-e",m.filter(Boolean).join(" "),"--","--no-auto-install","dist","--no-t\
est"],T=()=>D(o).find(({name:c})=>c.endsWith(".tar.gz")&&!i.files.includes(c)),P={title:"minil dist",file:t.perl.path,args:d,cwd:o,env:r};await t.run(P,n,()=>T()!==void 0);let{unpack:$}=await import("./archive-H4GWBW3P.js"),
y=await $(E.join(o,T()?.name??""),E.join(e,"minilla-tarball"));li.renameSync(y,t.folder)}import $t from"node:path";var X=({dir:t})=>p(t,"_build","build_params"),mi={requires:["runtime","requires"],recommends:["runtime","recommends"],build_requires:["build","requires"],test_requires:["test","requires"],configure_requires:[
"configure","requires"]};function ci(t){if(/'test_requires' =>/.test(p(t.dir,"_build","prereqs")))return[];let i=X(t);return Object.entries(mi).flatMap(([r,[e,n]])=>[...(new RegExp(`'${r}' => \\{([^}]*\
)`).exec(i)?.[1]??"").matchAll(/'([\w:]+)' => (?:'([^']*)'|([\d.]+)|undef)/g)].map(([,o="",a,l])=>({module:o,range:a||l||"0",phase:e,relation:n})))}function ui(t){let[i]=g(t.env.PERL_LOCAL_LIB_ROOT,t.
platform),r=X(t),e=r!==""&&!/'install_base' => '/.test(r);return b(t,"Build","install",...i&&e?["--install_base",i]:[])}var tt={name:"module-build",script:{file:"Build.PL",product:"Build"},configure:(t,i)=>O(
t,"Build.PL",i),identify(t,i){let[,r,e]=/^Creating new '.*' script for '(.*)' version '(.*)'/m.exec(i.join(`
`))??[];return{name:r,version:e}},fallbackPrereqs:ci,build:t=>b(t,"Build"),test:t=>b(t,"Build","test"),install:ui,distAction(t,i,r){if(!f($t.join(t.dir,"_build","build_params")))return;let e=p(t.dir,"\
Build.PL");if(mt(e)&&f($t.join(i.dir,"META.json")))return;let n=/'sign' => (?!undef|0|'0?')/.test(X(t)),s=R(e,o=>/\bsign\b/.test(o));return{commands:[O(i,"Build.PL",r),b(i,"Build","distdir","--sign","\
0")],findings:n?[N("signing-skipped","Build.PL asks for a signature.",{file:"Build.PL",line:s})]:[]}}};import H from"node:fs";import k from"node:path";function Ue(t,i,r){let e=["Makefile.PL","Build.PL"].some(o=>H.existsSync(k.join(t.dir,o)))&&H.existsSync(k.join(t.dir,"blib")),n=k.join(H.mkdtempSync(k.join(t.scratch,"prove-")),"arguments"),s=i.map(o=>o.
startsWith("-")?`./${o}`:o);return H.writeFileSync(n,[e?"--blib":"--lib",`--jobs=${r}`,"--harness=DistBuild::Harness",...s,""].join(`
`)),{...b(t,k.join(lt,"prove.pl"),n),title:`prove ${e?"-b":"-l"} ${s.length>5?`(${s.length} files)`:s.join(" ")}`}}var xt={name:"prove",identify:()=>({})};var V={"module-build":{marks:["Build.PL"],builder:tt},makemaker:{marks:["Makefile.PL"],builder:J},dzil:{marks:["dist.ini"],authoringTool:Et},minilla:{marks:["minil.toml"],authoringTool:At},prove:{marks:[
"cpanfile","t"],builder:xt}},Xe=Object.keys(V),tr=t=>V[t]?.authoringTool;function ir(t,i){if(!Bt.statSync(t,{throwIfNoEntry:!1})?.isDirectory())throw _("no-distribution",`${t} is not a folder.`);let r=Object.
entries(V).filter(([l])=>i==="auto"||i===l),[e]=r.find(([,{marks:l}])=>l.some(m=>Bt.existsSync(G.join(t,m))))??[];if(e)return e;let n=r.flatMap(([,{marks:l}])=>l.map(m=>m==="t"?"t/":m)).join(", "),s=[
"Makefile.PL","Build.PL","dist.ini"],o=D(t).flatMap(({name:l})=>s.some(m=>f(G.join(t,l,m)))?l:[]),a=o.length?` There is one in ${et(o)}.`:"";throw _("no-distribution",`${t} has no distribution${i==="a\
uto"?"":` for builder ${i}`}: looked for ${n}.${a}`)}function er(t,i){let r=V[t]?.builder;if(r)return r;if(f(G.join(i,"Build.PL")))return tt;if(f(G.join(i,"Makefile.PL")))return J;throw _("configure-f\
ailed","The built distribution has no Makefile.PL or Build.PL.",{file:"dist.ini",hint:"Add [MakeMaker] or [@Basic] to dist.ini."})}import di from"node:path";var pi=String.raw`MIN_PERL_VERSION|perl_version|\bperl`,fi=String.raw`['"}]*[\s(]*(?:=>?|,|:)?\s*['"]?(?:>=\s*)?`,Ot=String.raw`v?5\.[\d._]+`,it=new RegExp(`(?:${pi})${fi}(${Ot})`),It=new RegExp(String.
raw`^\s*(?:use|require)\s+(${Ot})`,"m"),wt=/^=[a-z][\s\S]*?(^=cut|$(?![\s\S]))/gm,gi=["Makefile.PL","Build.PL","cpanfile","dist.ini"],Ei=/^on\W+develop\b[\s\S]*?^\}|^\[Prereqs\s*\/\s*Develop.*(\n(?!\[).*)*/gm,
ar=t=>/MIN_PERL_VERSION|perl_version/.test(t)||it.test(t)||It.test(t),kt=t=>M(/v?\d[\d._]*/.exec(t)?.[0]??"0");function Pi(t){try{let{prereqs:r}=JSON.parse(p(t,"META.json")),e=["configure","build","te\
st","runtime"].map(n=>r[n]?.requires?.perl??0);return Math.max(...e.map(n=>kt(String(n))))}catch{}let i=/^requires:\n((?:[ \t].*\n)*)/m.exec(p(t,"META.yml"))?.[1]??"";return M(it.exec(i)?.[1]??"0")}function yt(t){
let i=gi.map(o=>p(t,o).replace(wt,"").replace(/^\s*[#;].*|\s#.*/gm,"").replace(Ei,"")),r=()=>v(di.join(t,"lib")).filter(o=>o.endsWith(".pm")).map(o=>p(t,"lib",o).replace(wt,"")),e=i.map(o=>it.exec(o)?.[1]).
find(Boolean),n=e?M(e):Pi(t);if(n)return n;let s=[...i,...r()].flatMap(o=>It.exec(o)?.[1]??[]);return s.length?Math.max(...s.map(M)):void 0}function mr(t){let i=t.filter(({module:r,phase:e,relation:n})=>r===
"perl"&&n==="requires"&&e!=="develop");return Math.max(0,...i.map(({range:r})=>kt(r)))}var _i=8,Nt=14,hi=42;function pr(t){let i=yt(t),r=i?Number(ot(i).split(".")[1]):Nt,e=r>99?Nt:Math.max(_i,r+r%2),n=Array.from({length:Math.max(0,hi-e)/2},(s,o)=>e+2*(o+1));return[...[e,...n].map(s=>({os:"\
ubuntu-latest",perl:`5.${s}`})),...["ubuntu-latest","macos-latest","windows-latest"].map(s=>({os:s,perl:"latest"}))]}export{ht as a,te as b,Xt as c,ti as d,ie as e,ii as f,ee as g,re as h,ne as i,oe as j,pt as k,bi as l,Ti as m,qt as n,Ht as o,j as p,Oi as q,Ii as r,yi as s,gt as t,ei as u,Q as v,Ue as w,Xe as x,tr as y,
ir as z,er as A,ar as B,mr as C,pr as D};
