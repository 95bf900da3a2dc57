import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{b as A}from"./chunk-PHXS3TZ5.js";import{c as E,e as M}from"./chunk-DB3AGUO3.js";import{a as T}from"./chunk-GKRPYU2Y.js";import{a as C,b as I}from"./chunk-AU42R33Z.js";import{
f as $,g as u,i as k,l as S,m as F,p as R,q as b,s as h,v as P}from"./chunk-H7F6YDSL.js";import{b as y}from"./chunk-YHUVVPLT.js";var X=["configure","prereqs","build","test","distcheck","dependents","install","release"],V=({findings:i,warningsFail:e})=>!i.some(({level:t})=>t==="error"||t==="warning"&&e);function Z(i){if(V(i))return 0;
let e=i.findings.filter(P);return e.some(({code:t})=>t==="cancelled")?130:e.some(({code:t})=>R[t].setup)?2:1}import D from"node:fs";import H from"node:path";function v({name:i,versionFrom:e},{files:t}){let r=`${i.replaceAll("-","/")}.pm`;return[`lib/${r}`,r.replace(/.*\//,""),e].find(n=>n?.endsWith(".pm")&&t.includes(n))}var g=(i,e)=>i.replace(/^v/,"")===
e.replace(/^v/,"");var N=/^(changes|changelog|news|history)(\.(md|markdown|txt|pod))?$/i,_=1e5;function O(i,e){let t=`(?:\\d{4}-\\d\\d-\\d\\d[\\s:,-]+)?[[*]{0,2}(?:(?:version|release|${S(e)})[ -]+)?`,r=new RegExp(`^${t}\
(v?\\d+(?:[._]\\d+)*)(?:${C})?(?![\\w-]|\\.\\d)(.*)`,"i"),n=!1;return i.map(s=>{if(/^ {0,3}(```|~~~)(?!~{5})/.test(s)&&(n=!n),n)return;let[a="",l=""]=/^(#{1,6}|=head\d) +/.exec(s)??[],[,c,d=""]=r.exec(
s.slice(a.length))??[];return c&&(l||c.includes(".")||/^($|\s+\W?\d{4})/.test(d))?{mark:l,number:c,rest:d}:l?{mark:l}:void 0})}var q=i=>y(i).find(e=>e.isFile()&&N.test(e.name))?.name;function B(i,e){let t=q(
i);if(!t)return[];let r=u(i,t).split(`
`).map(n=>n.trimEnd());return O(r,e).flatMap((n,s)=>n?.number?{file:t,line:s+1,version:n.number,row:r[s]??""}:[])}function ae(i){let[e,t]=B(i,"");if(!e||!t||!g(e.version,t.version))return;let r=H.join(
i,e.file),n=D.readFileSync(r,"latin1").split(`
`);n.length<t.line||n.slice(e.line,t.line-1).some(s=>s.trim())||D.writeFileSync(r,n.toSpliced(e.line-1,t.line-e.line).join(`
`),"latin1")}function G(i,{name:e,version:t}){let r=i.split(`
`).map(o=>o.trimEnd()),n=O(r,e),s=n.findIndex(o=>o?.number&&g(o.number,I(t))),{mark:a,rest:l}=n[s]??{};if(a===void 0)return;let c=o=>o&&(a.startsWith("#")?o.mark.startsWith("#")&&o.mark.length<=a.length:
o.number&&o.mark===a),d=n.findIndex((o,m)=>m>s&&c(o)),f=r.slice(s+1,d<0?void 0:d).filter((o,m)=>m>0||!/^(=+|-{3,})$/.test(o)),p=(f.some(Boolean)?f:[/\s[-*]\s+([A-Za-z].*)/.exec(l??"")?.[1]??""]).map(o=>o.
replace(/^\s+/,m=>m.replaceAll("	","        "))),w=p.reduce((o,m)=>m?Math.min(o,m.search(/\S/)):o,1/0);return p.map(o=>o.slice(w).replace(/^\[ *([^\]]+?) *\]$/,"### $1")).join(`
`).trim()}function le(i,e){let t;for(let n of i)for(let{name:s}of y(n).filter(a=>N.test(a.name))){t??=s;let a=G(T(n,s)??"",e);if(a)return{notes:k(a,_),findings:[]}}let r=t?`${t} has no entry for ${e.version}\
.`:`There is no Changes file to say what is new in ${e.version}.`;return{notes:"",findings:[b("changes-missing",r,{file:t})]}}import j from"node:path";function L({builder:i,generated:e},{files:t}){return[...e?["minil.toml","dist.ini"]:[],i.script?.file??""].find(n=>t.includes(n))}function W(i,e){let t=L(i,e),r=[i.versionFrom,v(i,e),t].flatMap(s=>s&&
$(j.join(e.dir,s))?s:[]),n=new A(e,i.buildDir.dir,i.buildDir.platform);return(t==="dist.ini"?n.findText(/^version\s*=/,[t]):void 0)??n.findText(/VERSION\b|^\s*(package|class|role) \S+ v?\d/,r)??(r[0]?
{file:r[0]}:void 0)}function he(i,e){let{name:t,version:r,versionFrom:n,builder:s}=i;if(!/^v?\d[\w.+-]*$/.test(r)){let a=r?`"${r}" is not a version.`:`No version can be read${n?` from ${n}`:""}, so th\
e tarball would be called ${t}-0.`;throw h("version-unreadable",a,W(i,e))}if(!/^\w[\w.@+-]*$/.test(t))throw h("dist-failed",`"${t}" cannot be the name of a tarball.`,{file:s.script?.file})}var z=/^\s*(package|class|role)\s+([\w:]+)(?:\s+(v?\d[\d._]*))?\s*(?:[;:{#]|$)/m;
async function ye(i,e,t,r){let n=v(e,{files:r});if(!n)return;let s=u(t,n),[,a,l="main",c]=z.exec(s)??[];if(c&&a!=="package")return{file:n,version:c};let[d]=await M(i,[{range:"0",module:l,file:j.join(t,
n)}]);return{file:n,version:d?.version??""}}async function ve(i,e){return(await Promise.all(["META.json","META.yml"].filter(r=>e.includes(r)).map(r=>E(i,r)))).filter(r=>r!==void 0)}function xe(i,e,t,r){
return i.flatMap(({file:n,name:s="",version:a=""})=>{let l=(c,d)=>{let f=c==="name"?s:a,x=o=>new RegExp(`^\\s*"?${c}"?\\s*:`).test(o)&&o.includes(f),p=r(n,F(u(t,n),x));return[b("meta-mismatch",d,{...p,
hint:p?void 0:"The build writes this file. Correct the name or version that it is given."})]};return s.replaceAll("::","-")!==e.name?l("name",`${n} has the name "${s}", but the distribution is ${e.name}\
.`):g(a,e.version)?[]:l("version",`${n} has version ${a||"none"}, but ${e.source} has ${e.version}.`)})}export{X as a,V as b,Z as c,v as d,g as e,B as f,ae as g,le as h,L as i,W as j,he as k,ye as l,ve as m,xe as n};
