import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{b as si}from"./chunk-PTSOXJUU.js";import{c as h,d as V,e as A,g as M,j as ei,o as B,p as ri,q as ni,s as oi,t as b}from"./chunk-XG74NS55.js";import{f,g as p,k as ii,m as R,q as N,s as P}from"./chunk-JT2WWDO5.js";
import{a as O,b as y,c as $,d as H,e as G,f as D,m as ti}from"./chunk-YHUVVPLT.js";import Ti from"node:fs";import F from"node:path";import Ni from"node:path";var li=(...i)=>i.join("|"),ai=String.raw`blib|pm_to_blib|MYMETA\.\w+`,mi=String.raw`_build|_eumm|\.build|cover_db|Build(\.bat)?`,Bi=String.raw`[\w-]+-v?\d[\d._]*(-TRIAL)?\.tar\.gz`,wi=new RegExp(li(`^\
(${li(mi,Bi,"local|node_modules|_build_params")})$`,String.raw`(^|/)(${ai}|Makefile\.old)$`)),xi=new RegExp(String.raw`^(${ai}|_build)(/|$)|(^|/)\._[^/]*$`),Ii=new RegExp(String.raw`^(${mi}|\.git\w*|Makefile(\.old)?|SIGNATURE|local/(bin|lib/perl5))(/|$)|(^|/)\.DS_Store$`),
ci=i=>wi.test(i),nt=i=>xi.test(i),ot=i=>Ii.test(i);var vi={report:"report.json",junit:"junit.xml",lcov:"lcov.info"},ki=/^[^/]+-v?\d[^/]*\.tar\.gz$/;function ui(i,t){let e=t&&ti(i,t);return e===void 0?()=>!1:e?r=>`${r}/`.startsWith(`${e}/`):r=>ki.test(
r)||Object.values(vi).includes(r)}var Oi=/(^|\/)(\.git|(?<!(^|\/)(x?t|corpus)\/.*)(\.hg|\.svn|\.bzr|\.jj|CVS|_darcs))(\/|$)/;function yi(i,t){let e=O(i,s=>Oi.test(s)||ci(s)||t(s)),r=new Set(e),n=s=>{if(/(^|\/)Makefile$/.test(s))return[
`${s}.PL`];let[,o,c]=/^(.*)\.(c|o|obj|bs|xsc|def)$/.exec(s)??[];return o?[`${o}.xs`,...c==="c"?[]:[`${o}.c`,`${o}.cpp`]]:[]};return e.filter(s=>!n(s).some(o=>r.has(o)))}var C=({commitTime:i},t)=>Number(
/^\d+$/.exec(t.SOURCE_DATE_EPOCH??"")?.[0]??i??946684800),gt=(i,t)=>({dir:i,root:i,files:t,fromGit:!1,executable:new Map,isOutput:()=>!1});async function Et(i,t,{installBase:e,outputDir:r},n,s){let[o,
c,l]=await Promise.all([b(["ls-files","-z","--stage","--recurse-submodules"],i,n,s),b(["rev-parse","--show-toplevel"],i,n,s),b(["-c","log.showSignature=false","log","-1","--format=%ct"],i,n,s)]),a=e&&
H(i,e),u=m=>!!a&&`${m}/`.startsWith(`${a}/`),d=ui(i,r),T=new Map,E=[];for(let m of(o??"").split("\0")){let S=m.slice(m.indexOf("	")+1);!S||u(S)||d(S)||E.at(-1)===S||!f(Ni.join(i,S))||(E.push(S),m.startsWith(
"100")&&T.set(S,m.startsWith("100755")))}let L=E.length>0,k=c?.trim()||(H(t,i)===void 0?i:t);return{dir:i,root:$(k)??k,files:L?E:yi(i,m=>u(m)||d(m)),fromGit:L,executable:T,isOutput:d,commitTime:L&&Number(
l)||void 0}}var ht=i=>/^[A-Za-z_]\w*(::\w+)*$/.test(i),di=i=>i.split(",").every(t=>/^\s*(?:(?:[<>]=?|[=!]=)\s*)?v?\d[\d._]*\s*$/.test(t));function Di(i,t){let e=i.replace(/^Dist::Zilla::Plugin::/,"").replace(/^Dist::Zilla::PluginBundle::/,"@");return R(t,r=>/^\s*\[\s*=?([^\s/\]]+)/.exec(r)?.[1]===e)??R(t,r=>r.includes(i))}var Ci=i=>String.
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
  }`.replace(/\n */g," ");async function pi(i){let{checkout:t,perl:e,tag:r}=i,n={...oi(i.env,t.dir),...r?.trial&&{TRIAL:"1"}};function s(...a){let u=t.commitTime?`$^T = ${C(t,n)}; `:"",d=r&&a[0]==="bu\
ild"&&!n.V?Ci(r.version):"",T=["-MDist::Zilla::App","-e",`${u}${d} Dist::Zilla::App->run`,"--"],E={title:`dzil ${a[0]}`,file:e.path,args:[...T,...a],cwd:t.dir,env:n};return i.run(E,"dist.ini")}let o=p(
t.dir,"dist.ini"),c={module:"Dist::Zilla",range:"0",place:{file:"dist.ini"}};await i.ensureInstalled([c]);let l=(await s("authordeps","--versions")).flatMap(a=>{let[,u,d="0"]=/^([\w:]+)(?: = (.+))?$/.
exec(a.trim())??[];return!u||ni(t.dir,u)?[]:[{module:u,range:di(d)?d:"0",place:{file:"dist.ini",line:Di(u,o)}}]});await i.finishAndCache([c,...l]),await s("build","--in",i.folder)}import K from"node:fs";import Y from"node:path";var _=({perl:i,dir:t,env:e},...r)=>({file:i.path,args:r,cwd:t,env:e});function w(i,t,e){let r={PERL5_CPAN_IS_RUNNING:"1",PERL5_CPANPLUS_IS_RUNNING:"1",PERL5_CPANM_IS_RUNNING:"1"};return _({...i,env:{...i.
env,...r}},t,...e)}import fi from"node:fs";import W from"node:path";var ji=/^(INPUT_|STATE_|ACTIONS_(RUNTIME|ID_TOKEN|RESULTS|CACHE)_|PAUSE_(TOKEN|USER|PASSWORD)$|(GITHUB|GH)_TOKEN$|GITHUB_(ENV|OUTPUT|PATH|STATE|STEP_SUMMARY)$)/i;function vt(i,t){let e=(r="")=>t.some(
n=>n.length<8?r===n:r.includes(n));return Object.fromEntries(Object.entries(i).filter(([r,n])=>!ji.test(r)&&!e(n)))}function gi(i,t){return`"${t.windows?i.replaceAll("\\","/"):i.replace(/[\\"]/g,"\\$&")}\
"`}var Ei=(i="")=>i.match(/(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|\S)+/g)??[];function Ui(i,t,e){let r=Ei(t.PERL_MM_OPT).filter(o=>!/^["']?(\w*PREFIX|LIB|DESTDIR|INSTALL\w+)=/i.test(o)),n=/^["']?(?:--)?(?:install[-_]?(?:base|path|dirs)|prefix|destdir)(=|["']?$)/i,
s=Ei(t.PERL_MB_OPT).filter((o,c,l)=>!n.test(o)&&(n.exec(l[c-1]??"")?.[1]??"=")==="=");return{PERL_MM_OPT:[...r,`INSTALL_BASE=${gi(i,e)}`].join(" "),PERL_MB_OPT:[...s,"--install_base",gi(i,e)].join(" ")}}
var Fi=(i,t)=>t.path.join(i,"lib","perl5");function qi(i,t,e){let r=(n,s)=>A([n,...h(s,e)],e);return{PERL5LIB:r(Fi(i,e),t.PERL5LIB??t.PERLLIB),PERL_LOCAL_LIB_ROOT:r(i,t.PERL_LOCAL_LIB_ROOT),...Ui(i,t,
e)}}function kt(i,t,e){let r=A([e.path.join(t,"bin"),...h(i.PATH,e)],e);return{...i,...qi(t,i,e),PATH:r}}function z(i,t){return t.windows?[t.path.resolve(i.path,"..","..","..","c","bin")]:[]}function Hi(i,t,e){
let{config:r}=i,s=[...["site","vendor",""].flatMap(l=>[r[`install${l}script`],r[`install${l}bin`]]),r.sitescriptexp,r.vendorscriptexp,r.scriptdirexp].flatMap(l=>l||[]),o=new Set(h(t.PATH,e).map(l=>V(l,
e)));return h(A([...s,...z(i,e)],e),e).filter(l=>!o.has(V(l,e)))}function Nt(i,t,e,r){let n=[...h(i.PATH,r),...Hi(t,i,r)],s=M("perl",i,r);if(!s||$(s)!==$(t.path)){let o=r.windows?W.dirname(t.path):fi.
mkdtempSync(W.join(e,"bin-"));r.windows||fi.symlinkSync(t.path,W.join(o,"perl")),n.unshift(o)}return{...i,PATH:A(n,r)}}var Ot=i=>({PERL_USE_UNSAFE_INC:"1",...i,PERL_MM_USE_DEFAULT:"1",NONINTERACTIVE_TESTING:"\
1",PERL_AUTOINSTALL:"--skipdeps",GIT_TERMINAL_PROMPT:"0"}),yt={AUTHOR_TESTING:"1",RELEASE_TESTING:"1"},Dt=i=>({...i,AUTHOR_TESTING:void 0,RELEASE_TESTING:void 0});function Gi(i,{perl:t,env:e,platform:r}){let n=t.config[i]||i,s=A([...z(t,r),...h(e.PATH,r)],r),[o=n]=n.split(/\s+/);return{name:o,file:M(n,{...e,PATH:s},r)??M(o,{...e,PATH:s},r)}}function Z(i){let{name:t,
file:e}=Gi("make",i);if(!e)throw P("no-make",`This Perl builds with "${t}", which is not on PATH.`);return e}function Pi(i,t){return t>1&&!/(^|[\\/])[nd]make(\.exe)?$/i.test(i)?[`-j${t}`]:[]}var x=(i,...t)=>({
file:Z(i),args:t,cwd:i.dir,env:i.env});var j=(i,t="utf8")=>K.readFileSync(Y.join(i.dir,"Makefile"),t),I=(i,t)=>new RegExp(`^${t} = *(.*?) *\\r?$`,"m").exec(i)?.[1],Vi={PREREQ_PM:"runtime",BUILD_REQUIRES:"build",TEST_REQUIRES:"test"},Wi=["L\
IBDIR","ARCHLIB","AUTODIR","ARCHAUTODIR","BIN","SCRIPT","MAN1DIR","MAN3DIR"];function zi(i){let t=j(i),e=(r,n=0)=>(n<5?I(t,r)??"$":"$").replace(/\$\((\w+)\)/g,(s,o)=>e(o,n+1));for(let r of Wi.map(n=>e(
`INST_${n}`))){let n=Y.join(i.dir,r,".exists");/^blib[\w/\\]*$/.test(r)&&!K.existsSync(n)&&D(n,"")}}var J={name:"makemaker",script:{file:"Makefile.PL",product:"Makefile"},configure(i,t,e){let r=`${i.env.
PERL_MM_OPT??""}${e?"":" INSTALLMAN1DIR=none INSTALLMAN3DIR=none"}`;return w({...i,env:{...i.env,PERL_MM_OPT:r}},"Makefile.PL",t)},identify(i){let t=j(i),e=I(t,"VERSION"),r=I(t,"VERSION_FROM")||void 0,
n=e==="undef"||e==="0"&&!/^# +VERSION => q\[0\]/m.test(t);return{name:I(t,"DISTNAME"),version:n?"":e,versionFrom:r?.replaceAll("\\","/")}},fallbackPrereqs(i){let t=j(i);return Object.entries(Vi).flatMap(
([e,r])=>[...(new RegExp(`^# +${e} => \\{(.*)\\}`,"m").exec(t)?.[1]??"").matchAll(/([\w:]+)=>(?:q\[(.*?)\]|undef)/g)].map(([,s="",o])=>({module:s,range:o||"0",phase:r,relation:"requires"})))},prepare:zi,
build:(i,t)=>x(i,...Pi(Z(i),t)),test:i=>x(i,"test"),install:i=>x(i,"pure_install"),distAction(i,t){let e=j(i,"latin1"),r=e.replace(/^(distdir *:.*?) distsignature\b/m,"$1"),n=I(e,"PREOP"),s=n&&!/\b(sign|cpansign|upload|gpg|git|dist_preop)\b/.
test(n)?`
	-$(PREOP)`:"";K.writeFileSync(Y.join(t.dir,"Makefile"),`${r}
dist_build_folder : distdir${s}
`,"latin1");let o=R(p(i.dir,"Makefile.PL"),l=>/\bSIGN\b|^\s*sign\b/.test(l)),c=r===e?[]:[N("signing-skipped","Makefile.PL asks for a signature.",{file:"Makefile.PL",line:o})];return{commands:[x(t,"dis\
t_build_folder")],findings:c}}};import Zi from"node:fs";import g from"node:path";async function Ki(i,{checkout:t,env:e,platform:r}){let n=async(...d)=>(await b(d,t.dir,e,r))?.trim();async function s(...d){if(await b(d,i,e,r)===void 0)throw P("required-command","Minilla needs a wor\
king git.")}let[o,c]=await Promise.all([n("config","--get","remote.origin.url"),t.commitTime?n("rev-parse","HEAD","--git-path","objects","--git-path","shallow"):void 0,s("init","-q")]);await s("add","\
-Af"),o&&/^\w+:\/\/|@/.test(o)&&await s("remote","add","origin",o.replace(/^(https?:\/\/)[^/@]*@|(\/\/)[^/@]*:[^/@]*@/,"$1$2"));let[l,a,u]=c?.split(`
`)??[];!l||!a||!u||(D(g.join(i,".git/objects/info/alternates"),`${g.resolve(t.dir,a)}
`),f(g.resolve(t.dir,u))&&G(g.resolve(t.dir,u),g.join(i,".git/shallow")),await b(["update-ref","HEAD",l],i,e,r))}async function hi(i){let{checkout:t,env:e,scratch:r}=i,n=t.files.includes("minil.toml")?
"minil.toml":"Build.PL",s=["Minilla","Software::License"].map(m=>({module:m,range:"0",place:{file:n}}));await i.finishAndCache(s),await i.ensureConfigurable();let o=g.join(r,"minilla",g.basename(t.dir));
for(let m of t.files)G(g.join(t.dir,m),g.join(o,m));await Ki(o,i);let c=`*Minilla::WorkDir::_build_changes_time = sub { scalar Time::Piece::gmtime(${C(t,e)}) };`,l=String.raw`my $meta = \&Minilla::Project::cpan_meta; *Minilla::Project::cpan_meta = sub { $meta->($_[0], $_[1] || 'testing') };`,
a=[t.commitTime&&c,i.tag?.trial&&l,"Minilla::CLI->new->run(@ARGV)"],d=[...["CLI","Project","WorkDir"].map(m=>`-MMinilla::${m}`),"-e",a.filter(Boolean).join(" "),"--","--no-auto-install","dist","--no-t\
est"],T=()=>y(o).find(({name:m})=>m.endsWith(".tar.gz")&&!t.files.includes(m)),E={title:"minil dist",file:i.perl.path,args:d,cwd:o,env:e};await i.run(E,n,()=>T()!==void 0);let{unpack:L}=await import("./archive-H4GWBW3P.js"),
k=await L(g.join(o,T()?.name??""),g.join(r,"minilla-tarball"));Zi.renameSync(k,i.folder)}import bi from"node:path";var Q={name:"module-build",script:{file:"Build.PL",product:"Build"},configure:(i,t)=>w(i,"Build.PL",t),identify(i,t){let[,e,r]=/^Creating new '.*' script for '(.*)' version '(.*)'/m.exec(t.join(`
`))??[];return{name:e,version:r}},build:i=>_(i,"Build"),test:i=>_(i,"Build","test"),install:i=>_(i,"Build","install"),distAction(i,t,e){if(!f(bi.join(i.dir,"_build","build_params")))return;let r=p(i.dir,
"Build.PL");if(si(r)&&f(bi.join(t.dir,"META.json")))return;let n=/'sign' => (?!undef|0|'0?')/.test(p(i.dir,"_build/build_params")),s=R(r,o=>/\bsign\b/.test(o));return{commands:[w(t,"Build.PL",e),_(t,"\
Build","distdir","--sign","0")],findings:n?[N("signing-skipped","Build.PL asks for a signature.",{file:"Build.PL",line:s})]:[]}}};import U from"node:fs";import v from"node:path";function Ee(i,t,e){let r=["Makefile.PL","Build.PL"].some(o=>U.existsSync(v.join(i.dir,o)))&&U.existsSync(v.join(i.dir,"blib")),n=v.join(U.mkdtempSync(v.join(i.scratch,"prove-")),"arguments"),s=t.map(o=>o.
startsWith("-")?`./${o}`:o);return U.writeFileSync(n,[r?"--blib":"--lib",`--jobs=${e}`,"--harness=DistBuild::Harness",...s,""].join(`
`)),{..._(i,v.join(ei,"prove.pl"),n),title:`prove ${r?"-b":"-l"} ${s.length>5?`(${s.length} files)`:s.join(" ")}`}}var _i={name:"prove",identify:()=>({})};var q={"module-build":{marks:["Build.PL"],builder:Q},makemaker:{marks:["Makefile.PL"],builder:J},dzil:{marks:["dist.ini"],authoringTool:pi},minilla:{marks:["minil.toml"],authoringTool:hi},prove:{marks:[
"cpanfile","t"],builder:_i}},Be=Object.keys(q),we=i=>q[i]?.authoringTool;function xe(i,t){if(!Ti.statSync(i,{throwIfNoEntry:!1})?.isDirectory())throw P("no-distribution",`${i} is not a folder.`);let e=Object.
entries(q).filter(([l])=>t==="auto"||t===l),[r]=e.find(([,{marks:l}])=>l.some(a=>Ti.existsSync(F.join(i,a))))??[];if(r)return r;let n=e.flatMap(([,{marks:l}])=>l.map(a=>a==="t"?"t/":a)).join(", "),s=[
"Makefile.PL","Build.PL","dist.ini"],o=y(i).flatMap(({name:l})=>s.some(a=>f(F.join(i,l,a)))?l:[]),c=o.length?` There is one in ${ii(o)}.`:"";throw P("no-distribution",`${i} has no distribution${t==="a\
uto"?"":` for builder ${t}`}: looked for ${n}.${c}`)}function Ie(i,t){let e=q[i]?.builder;if(e)return e;if(f(F.join(t,"Build.PL")))return Q;if(f(F.join(t,"Makefile.PL")))return J;throw P("configure-fa\
iled","The built distribution has no Makefile.PL or Build.PL.",{file:"dist.ini",hint:"Add [MakeMaker] or [@Basic] to dist.ini."})}import Yi from"node:path";var Ji=String.raw`MIN_PERL_VERSION|perl_version|\bperl`,Qi=String.raw`['"}]*[\s(]*(?:=>?|,|:)?\s*['"]?(?:>=\s*)?`,Ri=String.raw`v?5\.[\d._]+`,X=new RegExp(`(?:${Ji})${Qi}(${Ri})`),Ai=new RegExp(String.
raw`^\s*(?:use|require)\s+(${Ri})`,"m"),Si=/^=[a-z][\s\S]*?(^=cut|$(?![\s\S]))/gm,Xi=["Makefile.PL","Build.PL","cpanfile","dist.ini"],it=/^on\W+develop\b[\s\S]*?^\}|^\[Prereqs\s*\/\s*Develop.*(\n(?!\[).*)*/gm,
De=i=>/MIN_PERL_VERSION|perl_version/.test(i)||X.test(i)||Ai.test(i),Li=i=>B(/v?\d[\d._]*/.exec(i)?.[0]??"0");function tt(i){try{let{prereqs:e}=JSON.parse(p(i,"META.json")),r=["configure","build","tes\
t","runtime"].map(n=>e[n]?.requires?.perl??0);return Math.max(...r.map(n=>Li(String(n))))}catch{}let t=/^requires:\n((?:[ \t].*\n)*)/m.exec(p(i,"META.yml"))?.[1]??"";return B(X.exec(t)?.[1]??"0")}function $i(i){
let t=Xi.map(o=>p(i,o).replace(Si,"").replace(/^\s*[#;].*|\s#.*/gm,"").replace(it,"")),e=()=>O(Yi.join(i,"lib")).filter(o=>o.endsWith(".pm")).map(o=>p(i,"lib",o).replace(Si,"")),r=t.map(o=>X.exec(o)?.[1]).
find(Boolean),n=r?B(r):tt(i);if(n)return n;let s=[...t,...e()].flatMap(o=>Ai.exec(o)?.[1]??[]);return s.length?Math.max(...s.map(B)):void 0}function Ce(i){let t=i.filter(({module:e,phase:r,relation:n})=>e===
"perl"&&n==="requires"&&r!=="develop");return Math.max(0,...t.map(({range:e})=>Li(e)))}var et=8,Mi=14,rt=42;function qe(i){let t=$i(i),e=t?Number(ri(t).split(".")[1]):Mi,r=e>99?Mi:Math.max(et,e+e%2),n=Array.from({length:Math.max(0,rt-r)/2},(s,o)=>r+2*(o+1));return[...[r,...n].map(s=>({os:"\
ubuntu-latest",perl:`5.${s}`})),...["ubuntu-latest","macos-latest","windows-latest"].map(s=>({os:s,perl:"latest"}))]}export{vt as a,Fi as b,qi as c,kt as d,Hi as e,Nt as f,Ot as g,yt as h,Dt as i,ci as j,nt as k,ot as l,vi as m,Oi as n,C as o,gt as p,Et as q,ht as r,di as s,Gi as t,Z as u,Ee as v,Be as w,we as x,xe as y,
Ie as z,De as A,Ce as B,qe as C};
