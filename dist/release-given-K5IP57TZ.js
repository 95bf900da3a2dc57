import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{a as P,c as T}from"./chunk-YKAWWEXP.js";import{g,h as y,k as v}from"./chunk-KAFBEULZ.js";import"./chunk-JUIWOQ7G.js";import{j as w,l as M,s as k}from"./chunk-NVVHY43C.js";
import"./chunk-NUB5ZDIH.js";import"./chunk-I7C5TCH2.js";import"./chunk-V3CUCNY2.js";import"./chunk-GKRPYU2Y.js";import"./chunk-PTSOXJUU.js";import"./chunk-SWOG6G3J.js";
import"./chunk-WT2KASVE.js";import"./chunk-FPA723DA.js";import"./chunk-VP2GNNC4.js";import"./chunk-YTPR5P4A.js";import{g as p,k as c,q as u,r as h,s as b}from"./chunk-H7F6YDSL.js";
import"./chunk-YHUVVPLT.js";import"./chunk-4763VCUW.js";import $ from"node:path";async function S({tarball:e,folder:i,files:r}){let o=await k(i,r),[a]=o;if(!a?.name||!a.version){let n=a?`a ${a.file} with no name or no version`:"no META.json or META.yml";throw b("release-refused",`${$.
basename(e.path)} has ${n}, so PAUSE would not index it.`,{hint:"Make the tarball with the builder's dist action, and without NO_META."})}let s={name:a.name.replaceAll("::","-"),version:a.version},t=w(
s,{files:r}),{version:l,versionLine:f}=t?P(p(i,t),t):{};return{...s,tarball:e,folder:i,files:r,metas:o,config:["Build.PL","Makefile.PL"].find(n=>r.includes(n)),mainModule:t&&l?{file:t,version:l==="und\
ef"?"":l}:void 0,versionPlace:{file:t,line:f},locate:(n,d)=>({file:n,line:d})}}function R(e,{name:i,metas:r},o){let{files:a,folder:s,strays:t,worldWritable:l}=e,f=[],n=(m,A)=>f.push(u("release-refused",
`${$.basename(e.tarball.path)} ${m}.`,{hint:A})),d="PAUSE indexes nothing of such a tarball. Have dist-build pack it.";if(t.length&&n(`has ${c(t)} beside its folder`,d),a.some(m=>m.startsWith("blib/"))&&
n("has a blib/ folder",d),l.length&&n(`lets everyone write to ${c(l.map(m=>m||e.top))}`,d),o==="minilla"?/^\{\{\$NEXT\}\}/m.test(p(s,M(s,i)[0]?.file??"Changes")):o&&/^(ExtUtils::MakeMaker|Module::Build)\b/.
test(r[0]?.generatedBy??"")){let m=o==="minilla"?"Minilla":"Dist::Zilla";n(`was packed by the script that a ${m} project commits, so it is not the release that ${m} makes`,"Set builder to release in t\
he job that builds the tarball.")}return f}function X(e,i,r,o){return v("release",e,o,async a=>{let s=await S(i);o.identity=s;let t=R(i,s,y(i.folder));if(t.length)throw new h(t);if(!r)return;let l=await g(e.options.perl,e.env,e);await T({...e,
perl:l},s,r,a,[i.folder])})}export{X as releaseGiven};
