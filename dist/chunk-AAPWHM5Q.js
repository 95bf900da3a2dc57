import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{f as T}from"./chunk-26C4VTQB.js";import{a as M,b as _,d as Q}from"./chunk-JWYC3NJA.js";import{b as z,c as A}from"./chunk-TEW7RLC5.js";import{c as H,g as W,n as Z}from"./chunk-74OTCLHW.js";
import{b as G}from"./chunk-PTSOXJUU.js";import{e as V}from"./chunk-7MA3DTNB.js";import{b as q}from"./chunk-ZRC6VSCI.js";import{c as v,e as U}from"./chunk-UZJVG5EJ.js";import{f as p,
g,k as F,m as k,q as w,s as h}from"./chunk-H7F6YDSL.js";import{b as L,e as O,f as R}from"./chunk-YHUVVPLT.js";import ii from"node:fs";import j from"node:path";function ti(i,e){let t=i.replace(/^Dist::Zilla::Plugin::/,"").replace(/^Dist::Zilla::PluginBundle::/,"@");return k(e,r=>/^\s*\[\s*=?([^\s/\]]+)/.exec(r)?.[1]===t)??k(e,r=>r.includes(i))}var ni=i=>String.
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
  }`.replace(/\n */g," ");async function Y(i){let{checkout:e,perl:t,tag:r}=i,n={...z(i.env,e.dir),...r?.trial&&{TRIAL:"1"}};function s(...a){let u=e.commitTime?`$^T = ${T(e,n)}; `:"",f=r&&a[0]==="buil\
d"&&!n.V?ni(r.version):"",P=["-MDist::Zilla::App","-e",`${u}${f} Dist::Zilla::App->run`,"--"],I={title:`dzil ${a[0]}`,file:t.path,args:[...P,...a],cwd:e.dir,env:n};return i.run(I,"dist.ini")}let o=g(e.
dir,"dist.ini"),m={module:"Dist::Zilla",range:"0",place:{file:"dist.ini"}};await i.ensureInstalled([m]);let l=(await s("authordeps","--versions")).flatMap(a=>{let[,u,f="0"]=/^([\w:]+)(?: = (.+))?$/.exec(
a.trim())??[];return!u||V(e.dir,u)?[]:[{module:u,range:Z(f)?f:"0",place:{file:"dist.ini",line:ti(u,o)}}]});await i.finishAndCache([m,...l]),await s("build","--in",i.folder)}import E from"node:fs";import S from"node:path";function oi(i,{perl:e,env:t,platform:r}){let n=e.config[i]||i,s=U([...W(e,r),...v(t.PATH,r)],r),[o=n]=n.split(/\s+/);return{name:o,file:q(n,{...t,PATH:s},r)??q(o,{...t,PATH:s},r)}}function C(i){let{name:e,
file:t}=oi("make",i);if(!t)throw h("no-make",`This Perl builds with "${e}", which is not on PATH.`);return t}function K(i,e){return e>1&&!/(^|[\\/])[nd]make(\.exe)?$/i.test(i)?[`-j${e}`]:[]}var b=(i,...e)=>({
file:C(i),args:e,cwd:i.dir,env:i.env});var y=(i,e="utf8")=>E.readFileSync(S.join(i.dir,"Makefile"),e),$=(i,e)=>new RegExp(`^${e} = *(.*?) *\\r?$`,"m").exec(i)?.[1],si={PREREQ_PM:"runtime",BUILD_REQUIRES:"build",TEST_REQUIRES:"test",CONFIGURE_REQUIRES:"\
configure"},li=6.6303,ai=["LIBDIR","ARCHLIB","AUTODIR","ARCHAUTODIR","BIN","SCRIPT","MAN1DIR","MAN3DIR"];function mi(i){let e=y(i),t=(r,n=0)=>(n<5?$(e,r)??"$":"$").replace(/\$\((\w+)\)/g,(s,o)=>t(o,n+
1));for(let r of ai.map(n=>t(`INST_${n}`))){let n=S.join(i.dir,r,".exists");/^blib[\w/\\]*$/.test(r)&&!E.existsSync(n)&&R(n,"")}}var x={name:"makemaker",script:{file:"Makefile.PL",product:"Makefile"},
configure(i,e,t){let r=H(i.env,i.perl,i.platform),n=`${r.PERL_MM_OPT??""}${t?"":" INSTALLMAN1DIR=none INSTALLMAN3DIR=none"}`;return _({...i,env:{...r,PERL_MM_OPT:n}},"Makefile.PL",e)},identify(i){let e=y(
i),t=$(e,"VERSION"),r=$(e,"VERSION_FROM")||void 0,n=t==="undef"||t==="0"&&!/^# +VERSION => q\[0\]/m.test(e);return{name:$(e,"DISTNAME"),version:n?"":t,versionFrom:r?.replaceAll("\\","/")}},fallbackPrereqs(i){
let e=y(i);return!(Number($(e,"MM_VERSION")?.replace("_",""))<li)&&["MYMETA.json","MYMETA.yml"].some(r=>E.existsSync(S.join(i.dir,r)))?[]:Object.entries(si).flatMap(([r,n])=>[...(new RegExp(`^# +${r} \
=> \\{(.*)\\}`,"m").exec(e)?.[1]??"").matchAll(/([\w:]+)=>(?:q\[(.*?)\]|undef)/g)].map(([,o="",m])=>({module:o,range:m||"0",phase:n,relation:"requires"})))},prepare:mi,build:(i,e)=>b(i,...K(C(i),e)),test:i=>b(
i,"test"),install:i=>b(i,"pure_install"),distAction(i,e){let t=y(i,"latin1"),r=t.replace(/^(distdir *:.*?) distsignature\b/m,"$1"),n=$(t,"PREOP"),s=n&&!/\b(sign|cpansign|upload|gpg|git|dist_preop)\b/.
test(n)?`
	-$(PREOP)`:"";E.writeFileSync(S.join(e.dir,"Makefile"),`${r}
dist_build_folder : distdir${s}
`,"latin1");let o=k(g(i.dir,"Makefile.PL"),l=>/\bSIGN\b|^\s*sign\b/.test(l)),m=r===t?[]:[w("signing-skipped","Makefile.PL asks for a signature.",{file:"Makefile.PL",line:o})];return{commands:[b(e,"dis\
t_build_folder")],findings:m}}};import ui from"node:fs";import d from"node:path";async function di(i,{checkout:e,env:t,platform:r}){let n=async(...f)=>(await A(f,e.dir,t,r))?.trim();async function s(...f){if(await A(f,i,t,r)===void 0)throw h("required-command","Minilla needs a wor\
king git.")}let[o,m]=await Promise.all([n("config","--get","remote.origin.url"),e.commitTime?n("rev-parse","HEAD","--git-path","objects","--git-path","shallow"):void 0,s("init","-q")]);await s("add","\
-Af"),o&&/^\w+:\/\/|@/.test(o)&&await s("remote","add","origin",o.replace(/^(https?:\/\/)[^/@]*@|(\/\/)[^/@]*:[^/@]*@/,"$1$2"));let[l,a,u]=m?.split(`
`)??[];!l||!a||!u||(R(d.join(i,".git/objects/info/alternates"),`${d.resolve(e.dir,a)}
`),p(d.resolve(e.dir,u))&&O(d.resolve(e.dir,u),d.join(i,".git/shallow")),await A(["update-ref","HEAD",l],i,t,r))}async function J(i){let{checkout:e,env:t,scratch:r}=i,n=e.files.includes("minil.toml")?
"minil.toml":"Build.PL",s=["Minilla","Software::License"].map(c=>({module:c,range:"0",place:{file:n}}));await i.finishAndCache(s),await i.ensureConfigurable();let o=d.join(r,"minilla",d.basename(e.dir));
for(let c of e.files)O(d.join(e.dir,c),d.join(o,c));await di(o,i);let m=`*Minilla::WorkDir::_build_changes_time = sub { scalar Time::Piece::gmtime(${T(e,t)}) };`,l=String.raw`my $meta = \&Minilla::Project::cpan_meta; *Minilla::Project::cpan_meta = sub { $meta->($_[0], $_[1] || 'testing') };`,
a=[e.commitTime&&m,i.tag?.trial&&l,"Minilla::CLI->new->run(@ARGV)"],f=[...["CLI","Project","WorkDir"].map(c=>`-MMinilla::${c}`),"-e",a.filter(Boolean).join(" "),"--","--no-auto-install","dist","--no-t\
est"],P=()=>L(o).find(({name:c})=>c.endsWith(".tar.gz")&&!e.files.includes(c)),I={title:"minil dist",file:i.perl.path,args:f,cwd:o,env:t};await i.run(I,n,()=>P()!==void 0);let{unpack:ei}=await import("./archive-H4GWBW3P.js"),
ri=await ei(d.join(o,P()?.name??""),d.join(r,"minilla-tarball"));ui.renameSync(ri,i.folder)}import X from"node:path";var N=({dir:i})=>g(i,"_build","build_params"),fi={requires:["runtime","requires"],recommends:["runtime","recommends"],build_requires:["build","requires"],test_requires:["test","requires"],configure_requires:[
"configure","requires"]};function ci(i){if(/'test_requires' =>/.test(g(i.dir,"_build","prereqs")))return[];let e=N(i);return Object.entries(fi).flatMap(([t,[r,n]])=>[...(new RegExp(`'${t}' => \\{([^}]*\
)`).exec(e)?.[1]??"").matchAll(/'([\w:]+)' => (?:'([^']*)'|([\d.]+)|undef)/g)].map(([,o="",m,l])=>({module:o,range:m||l||"0",phase:r,relation:n})))}function pi(i){let[e]=v(i.env.PERL_LOCAL_LIB_ROOT,i.
platform),t=N(i),r=t!==""&&!/'install_base' => '/.test(t);return M(i,"Build","install",...e&&r?["--install_base",e]:[])}var D={name:"module-build",script:{file:"Build.PL",product:"Build"},configure:(i,e)=>_(
i,"Build.PL",e),identify(i,e){let[,t,r]=/^Creating new '.*' script for '(.*)' version '(.*)'/m.exec(e.join(`
`))??[];return{name:t,version:r}},fallbackPrereqs:ci,build:i=>M(i,"Build"),test:i=>M(i,"Build","test"),install:pi,distAction(i,e,t){if(!p(X.join(i.dir,"_build","build_params")))return;let r=g(i.dir,"B\
uild.PL");if(G(r)&&p(X.join(e.dir,"META.json")))return;let n=/'sign' => (?!undef|0|'0?')/.test(N(i)),s=k(r,o=>/\bsign\b/.test(o));return{commands:[_(e,"Build.PL",t),M(e,"Build","distdir","--sign","0")],
findings:n?[w("signing-skipped","Build.PL asks for a signature.",{file:"Build.PL",line:s})]:[]}}};var B={"module-build":{marks:["Build.PL"],builder:D},makemaker:{marks:["Makefile.PL"],builder:x},dzil:{marks:["dist.ini"],authoringTool:Y},minilla:{marks:["minil.toml"],authoringTool:J},prove:{marks:[
"cpanfile","t"],builder:Q}},se=Object.keys(B),le=Object.values(B).flatMap(({marks:i})=>i),ae=i=>B[i]?.authoringTool;function me(i,e){if(!ii.statSync(i,{throwIfNoEntry:!1})?.isDirectory())throw h("no-d\
istribution",`${i} is not a folder.`);let t=Object.entries(B).filter(([l])=>e==="auto"||e===l),[r]=t.find(([,{marks:l}])=>l.some(a=>ii.existsSync(j.join(i,a))))??[];if(r)return r;let n=t.flatMap(([,{marks:l}])=>l.
map(a=>a==="t"?"t/":a)).join(", "),s=["Makefile.PL","Build.PL","dist.ini"],o=L(i).flatMap(({name:l})=>s.some(a=>p(j.join(i,l,a)))?l:[]),m=o.length?` There is one in ${F(o)}.`:"";throw h("no-distributi\
on",`${i} has no distribution${e==="auto"?"":` for builder ${e}`}: looked for ${n}.${m}`)}function ue(i,e){let t=B[i]?.builder;if(t)return t;if(p(j.join(e,"Build.PL")))return D;if(p(j.join(e,"Makefile\
.PL")))return x;throw h("configure-failed","The built distribution has no Makefile.PL or Build.PL.",{file:"dist.ini",hint:"Add [MakeMaker] or [@Basic] to dist.ini."})}export{oi as a,C as b,se as c,le as d,ae as e,me as f,ue as g};
