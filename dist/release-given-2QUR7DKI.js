import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{a as P,c as T}from"./chunk-UIHBICPZ.js";import{g,h as y,k as v}from"./chunk-GOXXQSEQ.js";import"./chunk-JUIWOQ7G.js";import{d as w,f as M,m as k}from"./chunk-FNDMOZLP.js";
import"./chunk-NUB5ZDIH.js";import"./chunk-572CMOCJ.js";import"./chunk-PHXS3TZ5.js";import"./chunk-VP2GNNC4.js";import"./chunk-TEW7RLC5.js";import"./chunk-FPA723DA.js";
import"./chunk-DB3AGUO3.js";import"./chunk-GKRPYU2Y.js";import"./chunk-PTSOXJUU.js";import"./chunk-AU42R33Z.js";import"./chunk-7MA3DTNB.js";import"./chunk-ZRC6VSCI.js";
import"./chunk-UZJVG5EJ.js";import{g as p,k as c,q as u,r as h,s as b}from"./chunk-H7F6YDSL.js";import"./chunk-YHUVVPLT.js";import"./chunk-4763VCUW.js";import $ from"node:path";async function R({tarball:e,folder:i,files:r}){let o=await k(i,r),[a]=o;if(!a?.name||!a.version){let n=a?`a ${a.file} with no name or no version`:"no META.json or META.yml";throw b("release-refused",`${$.
basename(e.path)} has ${n}, so PAUSE would not index it.`,{hint:"Make the tarball with the builder's dist action, and without NO_META."})}let s={name:a.name.replaceAll("::","-"),version:a.version},t=w(
s,{files:r}),{version:l,versionLine:f}=t?P(p(i,t),t):{};return{...s,tarball:e,folder:i,files:r,metas:o,config:["Build.PL","Makefile.PL"].find(n=>r.includes(n)),mainModule:t&&l?{file:t,version:l==="und\
ef"?"":l}:void 0,versionPlace:{file:t,line:f},locate:(n,m)=>({file:n,line:m})}}function S(e,{name:i,metas:r},o){let{files:a,folder:s,strays:t,worldWritable:l}=e,f=[],n=(d,A)=>f.push(u("release-refused",
`${$.basename(e.tarball.path)} ${d}.`,{hint:A})),m="PAUSE indexes nothing of such a tarball. Have dist-build pack it.";if(t.length&&n(`has ${c(t)} beside its folder`,m),a.some(d=>d.startsWith("blib/"))&&
n("has a blib/ folder",m),l.length&&n(`lets everyone write to ${c(l.map(d=>d||e.top))}`,m),o==="minilla"?/^\{\{\$NEXT\}\}/m.test(p(s,M(s,i)[0]?.file??"Changes")):o&&/^(ExtUtils::MakeMaker|Module::Build)\b/.
test(r[0]?.generatedBy??"")){let d=o==="minilla"?"Minilla":"Dist::Zilla";n(`was packed by the script that a ${d} project commits, so it is not the release that ${d} makes`,"Set builder to release in t\
he job that builds the tarball.")}return f}function X(e,i,r,o){return v("release",e,o,async a=>{let s=await R(i);o.identity=s;let t=S(i,s,y(i.folder));if(t.length)throw new h(t);if(!r)return;let l=await g(e.options.perl,e.env,e);await T({...e,
perl:l},s,r,a,[i.folder])})}export{X as releaseGiven};
