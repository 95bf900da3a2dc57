import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{g as _,i as b,j as B,k as E,p as O}from"./chunk-DF6OXDZ5.js";import{f as I}from"./chunk-AAPWHM5Q.js";import{h as x}from"./chunk-26C4VTQB.js";import"./chunk-JWYC3NJA.js";
import"./chunk-TEW7RLC5.js";import"./chunk-GKRPYU2Y.js";import"./chunk-74OTCLHW.js";import"./chunk-PTSOXJUU.js";import"./chunk-AU42R33Z.js";import"./chunk-7MA3DTNB.js";
import"./chunk-ZRC6VSCI.js";import{a as k,b as j}from"./chunk-UZJVG5EJ.js";import{j as d,k as g}from"./chunk-H7F6YDSL.js";import{b as l,h as v}from"./chunk-YHUVVPLT.js";import"./chunk-4763VCUW.js";import T from"node:fs";import n from"node:path";var L=["blib","_build","_eumm","inc/.author"],W=12;function m(e,c=!1){for(let t of c?l(e):[])t.isDirectory()&&m(n.join(e,t.name),!0);try{T.rmdirSync(e)}catch{}}function q(e,c){e.discard(c);for(let t of L)
m(n.join(e.dir,t),!0);for(let t of c)for(let r=n.dirname(t);r!==".";r=n.dirname(r))m(n.join(e.dir,r))}async function Q(e,{records:c,all:t,dryRun:r}){I(e,"auto");let $=k(process.platform),D=await x(e,e,
{},j(process.env,$),$),i=_(c,e),s=b(i),p=new O(D,s);p.survey();let a=[...s.products.keys()].sort(),u=s.outputs.filter(o=>T.existsSync(n.join(o,"logs"))),f=s.prefixes.filter(o=>l(o).length>0),y=(s.unproven??
[]).filter(o=>s.sources.has(o)&&!p.isTracked(o)),S=E.standingIn(n.join(i,"originals"),e);if(!r){q(p,a);for(let o of[...u,...t?s.prefixes:[]])v(o);for(let{name:o}of l(i))(o!=="originals"||S.length===0)&&
v(n.join(i,o));!t&&f.length&&B(i,{...b(i),prefixes:f}),m(i)}let h=r?"Would remove":"Removed",R=[...new Set(a.map(o=>o.replace(/^(blib|_build|_Inline)\/.*/,"$1/")))],w=[a.length?`${h} ${d(a.length,"fil\
e")}: ${g(R,r?1/0:W)}`:"",u.length?`${h} the logs, reports and tarballs of ${d(u.length,"run")}.`:"",...f.map(o=>t?`${h} the prerequisites in ${o}`:"")].filter(Boolean),C=[f.length&&!t?"Kept the insta\
lled prerequisites, which --all removes too.":"",y.length?`Kept ${g(y)}, which appeared during a build but may be yours.`:"",...S.map(({file:o,copy:K})=>`Kept ${o}, which git tracks, as a build left i\
t. Before, it was as ${K}`)].filter(Boolean);return`${[...w.length?w:["Nothing to remove."],...C].join(`
`)}
`}export{Q as clean};
