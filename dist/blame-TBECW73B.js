import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{b as k,c as u,f as q,h as B,i as D}from"./chunk-CFS324TT.js";import{k as w}from"./chunk-OJXZQGKJ.js";import{b as I}from"./chunk-I7C5TCH2.js";import"./chunk-V3CUCNY2.js";
import"./chunk-IVJNZO6P.js";import"./chunk-GKRPYU2Y.js";import{a as $,e as C}from"./chunk-JLZFO6SQ.js";import{d as O}from"./chunk-MSXUGXVV.js";import"./chunk-PTSOXJUU.js";
import"./chunk-SWOG6G3J.js";import"./chunk-WT2KASVE.js";import{o as U,p as j,s as L}from"./chunk-UJD2M5P3.js";import"./chunk-H7LB5CJH.js";import"./chunk-FPA723DA.js";import"./chunk-VP2GNNC4.js";
import"./chunk-ZVOEWDVP.js";import{c as T,e as R}from"./chunk-YTPR5P4A.js";import{k as g,q as h,v as P}from"./chunk-H7F6YDSL.js";import{d as S,h as x}from"./chunk-YHUVVPLT.js";
import"./chunk-4763VCUW.js";async function f(o,s,t=[]){if(o.length<=1)return o;let n=o.length>>1,[i,e]=[o.slice(0,n),o.slice(n)];if(await s([...t,...i]))return f(i,s,t);let r=await f(e,s,[...t,...i]);return await s([...t,...r])?
r:[...await f(i,s,[...t,...r]),...r]}import M from"node:fs";import E from"node:path";var _=/\.(o|obj|bs|a|so|dll|xsc)$/;function V({dist:o,checkout:s,prefix:t},n){let i=o.generated??s.dir,e=new Set(s.files),r=new Set(s.files.map(l=>l.split("/",1)[0]));function p(l){let a=S(i,l)??"";return o.
generated||e.has(a)||r.has(a)?!0:!($(a)||_.test(a)||e.has(a.replace(/\.c$/,".xs")))&&!C.test(a)&&l!==t&&l!==o.buildDir.scratch}M.cpSync(i,n,{recursive:!0,preserveTimestamps:!0,filter:p})}async function N(o,s,t){
let{dist:n,checkout:i,build:e,tests:r}=s,{env:p,platform:l,scratch:a}=n.buildDir,c=M.mkdtempSync(E.join(a,"trial-"));V(s,c);let b=(d,H)=>R([...d,...T(H,l)],l),A=o.map(d=>O(d,l)),F=o.map(d=>E.join(d,"b\
in")),v={...n.buildDir,dir:c,env:{...p,PERL5LIB:b(A,p.PERL5LIB),PATH:b(F,p.PATH)}},m={builder:n.builder,buildDir:v,sources:new I(i,c,l)},G=(await U(m,e,t)).findings.length===0&&!(await j(m,e,t)).some(
P)&&(!r||(await L(r,v,t,m.sources)).ok);return x(c),G}var z=5,W=({versions:o})=>Object.values(o).join(" ");async function J({bounded:o,held:s},t){let{groups:n}=k(o,await B(o,t.settings));return n.flatMap(({requirements:i,candidates:e})=>{let r=e.findIndex(
({release:l})=>s.some(a=>a.release===l)),p=e.slice(r).filter((l,a,c)=>a>0&&W(l)!==W(c[a-1]??l));return e[r]&&p.length>0?{requirements:i,candidates:p,held:e[r]}:[]})}var y=class{constructor(s,t,n){this.
trial=s;this.installer=t;this.runner=n;this.quiet=n.aside({name:"oldest-trial",log:()=>{}})}trial;installer;runner;upgrades=new Map;verdicts=new Map;quiet;async upgrade(s,t){if(!this.upgrades.has(t)){
let{env:n,isOwn:i}=this.installer.search,e=this.installer.beside(n,{isOwn:i}),r=await q(t,s,e,this.quiet);r&&this.runner.log(`${u(t)} cannot be tried. ${r.why}`),this.upgrades.set(t,r?void 0:{suspect:s,
candidate:t,prefix:e})}return this.upgrades.get(t)}async newest(s){let t=[];for(let i of s){let e;for(let r of i.candidates.slice(-z).reverse())e??=await this.upgrade(i,r);e&&t.push(e)}let n=({prefix:i})=>s.
filter(({held:e})=>i.releases.some(r=>w(r)===w(e.release))).length;return t.sort((i,e)=>n(i)-n(e))}async passes(s){let t=s.map(({candidate:r})=>u(r)).sort(),n=this.verdicts.get(t.join());if(n!==void 0)
return n;let i=s.map(({prefix:r})=>r.prefix.path),e=await N(i,this.trial,this.quiet);return this.runner.log(`With ${g(t)||"the same releases"}: ${e?"passes":"fails"}`),this.verdicts.set(t.join(),e),e}async lowest(s,t){
let{suspect:n}=s,i=n.candidates.slice(0,n.candidates.indexOf(s.candidate)),e=await D(i,async r=>{let p=await this.upgrade(n,r);return p?await this.passes([p,...t])?"accepted":"rejected":"unknown"});return(e&&
this.upgrades.get(e))??s}};function K({suspect:{requirements:o,held:s},candidate:t},n){let i=o.filter(({module:l})=>t.versions[l]!==s.versions[l]),{module:e,place:r}=i.find(l=>n.includes(l.module))??i[0]??
o[0],p=t.versions[e];return h("minimum-too-low",`${u(s,e)} is too old; ${p} passes.`,{...r,hint:`Require ${e} ${p}, or do without what ${s.versions[e]} lacks.`})}async function ye(o,s,t){let n=await J(
o,s);if(n.length===0)return[];t.log("Looking for the prerequisite that is too old, in fresh copies.");let i=new y(o.trial,s,t),e=a=>[h("oldest-not-to-blame",`No declared minimum is to blame: ${a}.`)];
if(await i.passes([]))return e("in a fresh copy it passes with the same releases");let r=n.filter(({requirements:a})=>a.some(({module:c})=>o.words.includes(c))),p=await i.newest(r);if(await i.passes(p)||
(p=await i.newest(n)),p.length===0)return[];if(!await i.passes(p)){let a=p.map(({candidate:c})=>u(c));return e(`in a fresh copy it also fails with ${g(a)}`)}let l=await f(p,a=>i.passes(a));for(let[a,c]of l.
entries())l[a]=await i.lowest(c,l.toSpliced(a,1));return l.map(a=>K(a,o.words))}export{ye as blameOldest};
