import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{m as a}from"./chunk-7MA3DTNB.js";import m from"node:fs";import o from"node:path";var s=({perl:i,dir:t,env:e},...r)=>({file:i.path,args:r,cwd:t,env:e});function p(i,t,e){let r={PERL5_CPAN_IS_RUNNING:"1",PERL5_CPANPLUS_IS_RUNNING:"1",PERL5_CPANM_IS_RUNNING:"1"};return s({...i,env:{...i.
env,...r}},t,...e)}function y(i,t,e){let r=["Makefile.PL","Build.PL"].some(n=>m.existsSync(o.join(i.dir,n)))&&m.existsSync(o.join(i.dir,"blib")),l=o.join(m.mkdtempSync(o.join(i.scratch,"prove-")),"arguments"),d=t.map(n=>n.
startsWith("-")?`./${n}`:n);return m.writeFileSync(l,[r?"--blib":"--lib",`--jobs=${e}`,"--harness=DistBuild::Harness",...d,""].join(`
`)),{...s(i,o.join(a,"prove.pl"),l),title:`prove ${r?"-b":"-l"} ${d.length>5?`(${d.length} files)`:d.join(" ")}`}}var B={name:"prove",identify:()=>({})};export{s as a,p as b,y as c,B as d};
