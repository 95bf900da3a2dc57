import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{g,j as y,k as F,l as R}from"./chunk-64TNPRL7.js";import{r as c}from"./chunk-HO3BJCF4.js";import{c as d}from"./chunk-H7LB5CJH.js";import{k as u,q as p,v as T}from"./chunk-H7F6YDSL.js";var v=t=>({apply(s){s.jobs=t}});function x(t,s){let i=e=>[e.started??0,(e.started??0)+y(e,s)*1e3],o=(e,n)=>i(e)[0]<=i(n)[1]&&i(n)[0]<=i(e)[1];return s.files.filter(e=>e.folder===t[0]?.folder&&t.some(n=>o(
e,n)))}var P=(t,s)=>s.diagnoses.get(t)?.causes.find(T);function E(t,{first:s,sources:i},o){return t.slice(0,10).map(e=>{let n=P(e,s),f=`${e.name} is flaky: it failed once, and passed when run again ${o}\
.
${n?.message??""}`;return p("unsteady-test",f.trim(),n?.file===e.name?{file:n.file,line:n.line}:i.locate(e.name))})}async function j(t,s,i,o,e){let{first:n,sources:f}=t,r=n.files.filter(a=>d(a)&&c(s,a.
name));if(r.length===0&&!s.ok)return[];if(o&&r.length){let a=x(r,n),w=a.reduce((m,$)=>m+y($,n),0)*2+5;e.log(`Running ${u(r.map(({name:m})=>m))} beside the same files again.`);let h=await F(t,a,[g,v(i)],
{seconds:w},e),S=h?.files.some(m=>d(m)&&c(s,m.name));if(h&&!S)return E(r,t,`alone, and with ${i} test jobs`)}let l=r.map(({name:a})=>a),b=`${u(l)||"The tests"} failed with ${i} test jobs, and passed w\
hen run serially.`;return[p("parallel-only",b,l[0]?f.locate(l[0]):void 0)]}async function q(t,{plan:s,build:i,mayRepeat:o,measured:e},n){n.log("Running the tests again, one at a time, in a fresh copy.");
let r=await R(t,s,[g,{apply:({env:l})=>Object.assign(l,e(l))}],i,n);return{suite:r,findings:await j(t,r.first,s.jobs,o,n)}}export{v as a,x as b,P as c,E as d,q as e};
