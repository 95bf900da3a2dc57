import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{c as a}from"./chunk-7MA3DTNB.js";import{g as o}from"./chunk-H7F6YDSL.js";import{a as l}from"./chunk-YHUVVPLT.js";import E from"node:path";var d=String.raw`MIN_PERL_VERSION|perl_version|\bperl`,S=String.raw`['"}]*[\s(]*(?:=>?|,|:)?\s*['"]?(?:>=\s*)?`,u=String.raw`v?5\.[\d._]+`,m=new RegExp(`(?:${d})${S}(${u})`),g=new RegExp(String.raw`^\s*(?:use|require)\s+(${u})`,
"m"),p=/^=[a-z][\s\S]*?(^=cut|$(?![\s\S]))/gm,x=["Makefile.PL","Build.PL","cpanfile","dist.ini"],M=/^on\W+develop\b[\s\S]*?^\}|^\[Prereqs\s*\/\s*Develop.*(\n(?!\[).*)*/gm,O=e=>/MIN_PERL_VERSION|perl_version/.
test(e)||m.test(e)||g.test(e),f=e=>a(/v?\d[\d._]*/.exec(e)?.[0]??"0");function R(e){try{let{prereqs:t}=JSON.parse(o(e,"META.json")),i=["configure","build","test","runtime"].map(n=>t[n]?.requires?.perl??
0);return Math.max(...i.map(n=>f(String(n))))}catch{}let s=/^requires:\n((?:[ \t].*\n)*)/m.exec(o(e,"META.yml"))?.[1]??"";return a(m.exec(s)?.[1]??"0")}function _(e){let s=x.map(r=>o(e,r).replace(p,"").
replace(/^\s*[#;].*|\s#.*/gm,"").replace(M,"")),t=()=>l(E.join(e,"lib")).filter(r=>r.endsWith(".pm")).map(r=>o(e,"lib",r).replace(p,"")),i=s.map(r=>m.exec(r)?.[1]).find(Boolean),n=i?a(i):R(e);if(n)return n;
let c=[...s,...t()].flatMap(r=>g.exec(r)?.[1]??[]);return c.length?Math.max(...c.map(a)):void 0}function h(e){let s=e.filter(({module:t,phase:i,relation:n})=>t==="perl"&&n==="requires"&&i!=="develop");
return Math.max(0,...s.map(({range:t})=>f(t)))}export{O as a,_ as b,h as c};
