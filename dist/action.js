import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{a as le,b as fe,c as Te,d as we,e as I,f as C,h as be,i as F,j as ve,k as Oe,l as Re,m as Ce,n as Pe}from"./chunk-WHFEQHZR.js";import"./chunk-2HIURV3M.js";import"./chunk-3FLQKUHR.js";
import"./chunk-GOXXQSEQ.js";import"./chunk-JUIWOQ7G.js";import"./chunk-FNDMOZLP.js";import{b as de}from"./chunk-5QQFEJUV.js";import"./chunk-NUB5ZDIH.js";import"./chunk-JG7MHZ7F.js";
import"./chunk-DF6OXDZ5.js";import"./chunk-AAPWHM5Q.js";import"./chunk-OMNWPFG7.js";import"./chunk-7E2YVE2N.js";import"./chunk-PHXS3TZ5.js";import"./chunk-VP2GNNC4.js";
import"./chunk-26C4VTQB.js";import"./chunk-JWYC3NJA.js";import"./chunk-TEW7RLC5.js";import"./chunk-SJ3QA275.js";import"./chunk-FUK2YVLK.js";import"./chunk-A4YARHJY.js";
import{a as Ee}from"./chunk-H7LB5CJH.js";import"./chunk-FPA723DA.js";import"./chunk-DB3AGUO3.js";import"./chunk-Y4R4CM2A.js";import"./chunk-GKRPYU2Y.js";import{c as Se,e as ye,
h as xe}from"./chunk-74OTCLHW.js";import"./chunk-PTSOXJUU.js";import"./chunk-AU42R33Z.js";import"./chunk-7MA3DTNB.js";import{b as q}from"./chunk-ZRC6VSCI.js";import{b as he,
c as ge,e as $e}from"./chunk-UZJVG5EJ.js";import{b as W,g as ae,h as ce,i as v,j as O,o as k,p as _,t as R,u as A,v as pe}from"./chunk-H7F6YDSL.js";import{b as ue,d as me}from"./chunk-YHUVVPLT.js";
import"./chunk-4763VCUW.js";import{randomUUID as it}from"node:crypto";import st from"node:fs";import at from"node:os";import N from"node:path";import*as ke from"os";function y(e){return e==null?"":typeof e=="string"||e instanceof String?e:JSON.stringify(e)}function L(e){return Object.keys(e).length?{title:e.title,file:e.file,line:e.startLine,endLine:e.endLine,col:e.
startColumn,endColumn:e.endColumn}:{}}function x(e,t,r){let n=new Y(e,t,r);process.stdout.write(n.toString()+ke.EOL)}function z(e,t=""){x(e,{},t)}var Ue="::",Y=class{constructor(t,r,n){t||(t="missing.command"),this.command=t,this.properties=
r,this.message=n}toString(){let t=Ue+this.command;if(this.properties&&Object.keys(this.properties).length>0){t+=" ";let r=!0;for(let n in this.properties)if(this.properties.hasOwnProperty(n)){let s=this.
properties[n];s&&(r?r=!1:t+=",",t+=`${n}=${Xe(s)}`)}}return t+=`${Ue}${Qe(this.message)}`,t}};function Qe(e){return y(e).replace(/%/g,"%25").replace(/\r/g,"%0D").replace(/\n/g,"%0A")}function Xe(e){return y(
e).replace(/%/g,"%25").replace(/\r/g,"%0D").replace(/\n/g,"%0A").replace(/:/g,"%3A").replace(/,/g,"%2C")}import*as _e from"crypto";import*as M from"fs";import*as H from"os";function B(e,t){let r=process.env[`GITHUB_${e}`];if(!r)throw new Error(`Unable to find environment variable for file command ${e}`);if(!M.existsSync(r))throw new Error(`Missing file at path: ${r}`);M.appendFileSync(
r,`${y(t)}${H.EOL}`,{encoding:"utf8"})}function J(e,t){let r=`ghadelimiter_${_e.randomUUID()}`,n=y(t);if(e.includes(r))throw new Error(`Unexpected input: name should not contain the delimiter "${r}"`);
if(n.includes(r))throw new Error(`Unexpected input: value should not contain the delimiter "${r}"`);return`${e}<<${r}${H.EOL}${n}${H.EOL}${r}`}import*as Q from"os";import*as Ie from"path";var Ae;(function(e){e[e.Success=0]="Success",e[e.Failure=1]="Failure"})(Ae||(Ae={}));function Fe(e,t){let r=y(t);if(process.env[e]=r,process.env.GITHUB_ENV||"")return B("ENV",J(e,t));x("set-env",{name:e},
r)}function Le(e){x("add-mask",{},e)}function He(e){process.env.GITHUB_PATH||""?B("PATH",e):x("add-path",{},e),process.env.PATH=`${e}${Ie.delimiter}${process.env.PATH}`}function Me(e,t){let r=process.
env[`INPUT_${e.replace(/ /g,"_").toUpperCase()}`]||"";if(t&&t.required&&!r)throw new Error(`Input required and not supplied: ${e}`);return t&&t.trimWhitespace===!1?r:r.trim()}function Be(e,t){if(process.env.GITHUB_OUTPUT||"")return B("OUTPUT",J(e,t));process.stdout.write(Q.EOL),x("set-output",{name:e},y(t))}function Ge(e,t={}){x("error",L(t),e instanceof Error?e.toString():e)}function De(e,t={}){x("warning",L(t),e instanceof Error?e.toString():e)}function Ne(e,t={}){x("notice",L(t),e instanceof Error?e.toString():
e)}function G(e){process.stdout.write(e+Q.EOL)}function X(e){z("group",e)}function Z(){z("endgroup")}var T={passed:"\u2705",failed:"\u274C",error:"\u274C",warning:"\u26A0\uFE0F",notice:"\u2139\uFE0F"};function ee(e,t,r,n){let s=[],a=t;for(let i of e){let l=r(i);if(a-=Buffer.byteLength(l),a<0)return s.
join("")+n(`\u2026 and ${e.length-s.length} more`);s.push(l)}return s.join("")}function h(e,t,r,n=64*1024){let s=(i,l)=>`<tr>${l.map(p=>`<${i}>${p}</${i}>`).join("")}</tr>`,a=ee(t,n,i=>s("td",r(i)),i=>`\
<tr><td colspan="${e.length}">${i}</td></tr>`);return`<table>${s("th",e)}${a}</table>`}var w=(e,t,r=!1)=>`<details${r?" open":""}><summary>${e}</summary>${t}</details>`;var et={passed:`${T.passed} passed`,broken:`${T.error} broken by this change`,"already-broken":`${T.notice} broken before`,"not-tested":`${T.warning} not tested`};function je(e,t){let r=e.filter(({status:a})=>a===
"passed").length,s=h(["Module","Release","Result","Tests","Why"],e,({module:a,release:i="",status:l,tests:p,reason:f=""})=>[`<code>${t(a)}</code>`,t(i),et[l],p??"",t(f)]);return w(r?`Dependents: ${r} \
of ${e.length} passed`:"Dependents",s,!0)}function Ve({report:e,results:t},{workspace:r,redact:n,linkTo:s}){let a=(o,c=1e3)=>Oe(v(n(o),c)),i=o=>`<code>${a(o)}</code>`,l=new Map;function p({file:o,line:c}){if(!o||!c)return"";let m=l.get(o)??ae(
r,o).trimEnd().split(`
`);l.clear(),l.set(o,m);let E=Math.max(1,c-2),U=m.slice(E-1,c+2).map((Je,se)=>`${E+se===c?"\u25B6":" "} ${String(E+se).padStart(4)}  ${v(n(Je),200)}`);return c<=m.length?`<pre>${a(U.join(`
`),2e3)}</pre>`:""}function f(o){let c=o.file&&s(o.file,o.line),m=o.file?i(R(o)):"";return`<p>${`${T[o.level]} <b>${a(_[o.code].title)}</b> ${c?`<a href="${a(c)}">${m}</a>`:m} <sub>${o.code}</sub>`}</\
p><blockquote><pre>${a(o.message,4e3)}</pre>${p(o)}${o.hint?`<p>${a(o.hint)}</p>`:""}</blockquote>

`}let{perl:g,dist:V,prereqs:u,tarball:b,portability:$,release:S}=e,oe=t.tests?.files??[],K=oe.filter(Ee),ie=oe.toSorted((o,c)=>c.seconds-o.seconds).slice(0,10),Ye=k.flatMap(o=>C(e.findings.filter(c=>c.
level===o))),ze=u?.cacheHit?"cache hit":u?.restored?"restored from a near entry":"no cache hit";return`${[`<h2>${T[e.ok?"passed":"failed"]} ${a(F(e))}</h2>`,g&&`<p>Perl ${a(g.version)} (${i(g.archname)}\
), built with ${V.builder}</p>`,t.stages.length>0&&h(e.stages.map(({name:o})=>o),[e.stages],o=>o.map(({status:c,seconds:m})=>c==="skipped"?c:`${T[c]} ${I(m)}`)),S?.dryRun&&`<p>A dry run for the tag ${i(
S.tag)}: nothing was published.</p>`,S?.url&&`<p>Released on GitHub as <a href="${a(S.url)}">${i(S.tag)}</a>.</p>`,S?.pause&&`<p>${S.pause==="uploaded"?"Uploaded to PAUSE":"PAUSE already had the file"}\
. Indexing follows, and PAUSE reports on it by email.</p>`,ee(Ye,600*1024,f,o=>`<p>${o} in the JSON report.</p>`).trimEnd(),t.dependents&&je(t.dependents,a),K.length>0&&w(O(K.length,"failing test file"),
h(["File","Failed","Of"],K,({name:o,counts:c})=>[i(o),c.failed,c.total],120*1024),!0),e.coverage&&w(`Coverage: ${e.coverage.percent}% of statements`,h(["File","Statements","Branches","Subs"],t.coverage??
[],({file:o,statements:c,branches:m,subs:E})=>[i(o),...[c,m,E].map(U=>U.length?`${ve(U)}%`:"\u2013")]),!0),$&&w(`Other machines: ${O($.tried.length,"condition")} tried${$.cutShort?", and the search wa\
s cut short":""}`,h(["Condition","Tried"],[...$.tried.map(o=>({condition:o,why:""})),...$.notTried],({condition:o,why:c})=>[a(o),c?`no: ${a(c)}`:"yes"])),ie.length>0&&w("Slowest tests",h(["File","Test\
s","Time"],ie,({name:o,counts:c,seconds:m})=>[i(o),c.total,`${m.toFixed(2)} s`])),u?.cacheKey&&w(u.releases.length?`Prerequisites: ${ze}, ${u.installed.length} of ${u.releases.length} installed now`:"\
Prerequisites: nothing to install",`<p>Cache key ${i(u.cacheKey)}${u.saved?", saved by this run":""}</p>${u.releases.length?h(["Release","From"],u.releases,o=>[i(o),u.installed.includes(o)?"this run":
"the cache"]):""}`),b&&w(`Tarball: ${i(b.path.replace(/.*[\\/]/,""))}, ${O(b.files,"file")}, ${W(b.size)}`,`<p>SHA-256 ${i(b.sha256)}</p>${h(["File","Size"],t.tarball?.members??[],({file:o,size:c})=>[
i(o),W(c)],120*1024)}`)].filter(Boolean).join(`

`)}
`}var tt=10,Ke=4096,D=e=>`${e.code} ${e.line&&e.code.startsWith("test-")?R(e):`${R(e)} ${e.message}`}`,rt=({code:e,message:t,file:r})=>`${e} ${t.slice(t.indexOf(`
`)+1,500).replaceAll(r??"","").replace(/\d+/g,"")}`;function nt(e){let t=new Set(A(e,rt)),r=new Set(A(e,({file:s})=>s??"")),n=s=>(r.has(s)?0:2)+(t.has(s)?0:1);return e.toSorted((s,a)=>n(s)-n(a))}function We(e){
let t=new Map;for(let n of e)t.set(D(n),(t.get(D(n))??-1)+1);return k.flatMap(n=>{let s=A(e.filter(i=>i.level===n),D),a=new Set(nt(C(s)).slice(0,tt));return C(s).filter(i=>a.has(i))}).map(n=>{let s=t.
get(D(n)),a=v([s&&`
(And ${O(s,"more failure")} on this line.)`,n.hint&&`
${n.hint}`].filter(Boolean).join(""),Ke/4);return{item:n,title:`${_[n.code].title} (${n.code})`,text:v(n.message,Ke-a.length)+a}})}import P from"node:fs";import re from"node:path";function ot(e,t,r,n){let s=new Map;for(let i of e)for(let{name:l}of ue(i)){let p=s.has(l)||q(l,t,r)?void 0:q(re.join(i,l),t,r);p&&s.set(l,p)}if(s.size===0)return[];P.mkdirSync(n,{recursive:!0});let a=P.
mkdtempSync(re.join(n,"commands-"));P.chmodSync(a,493);for(let[i,l]of s)P.symlinkSync(l,re.join(a,i));return[a]}function qe(e,t,r,n,s,a=P.existsSync){let i=xe(t,r,n).filter(f=>a(f)),l=Se(ye(e,r,n),t,n),
p=n.path.join(e,"bin");return n.windows?(i.length&&(l.PATH=$e([...ge(r.PATH,n),...i],n)),{variables:l,folders:[p]}):{variables:l,folders:[p,...ot(i,r,n,s)]}}var{env:d}=process,ct={error:Ge,warning:De,notice:Ne},pt=/^[^\w\n:]*::|##\[/m,j=class{inputs=Object.fromEntries(de.map(([t])=>[t,Me(t)]));workspace=N.resolve(d.GITHUB_WORKSPACE||".");temp=d.RUNNER_TEMP||
at.tmpdir();toolCache=d.RUNNER_TOOL_CACHE||N.join(this.temp,"tools");records=N.join(this.storage(),"checkouts");interactive=!1;downloader=Ce;annotation=this.inputs.annotations?.toLowerCase();annotates=this.
annotation!=="false";redact;constructor(){let t=le(this.inputs);for(let r of t)Le(r);this.redact=fe(t),this.annotates&&G("::remove-matcher owner=perl::")}storage(){return N.join(this.temp,"dist-build")}nameOf(t){
return(me(this.workspace,t)??t)||"."}remoteCache(t){if(!(!d.ACTIONS_RUNTIME_TOKEN||!(d.ACTIONS_RESULTS_URL||d.ACTIONS_CACHE_URL)))return Re(t)}log(t){let r=this.redact(ce(t)),n=pt.test(r)&&it();G(n?`:\
:stop-commands::${n}
${r}
::${n}::`:r)}beginStage(t){X(t)}endStage({name:t,status:r,seconds:n}){Z(),G(`${t} ${r} in ${I(n)}`)}conclude(t){let{report:r,outputs:n,results:s}=t,a=r.findings.filter(p=>this.annotation!=="errors"||pe(
p)),i=this.annotates?We(a):[];for(let{item:p,title:f,text:g}of i)ct[p.level](g,{title:f,file:p.file&&(t.inRepository(p.file)??p.file),startLine:p.line});r.findings.length&&this.annotates&&X("findings");
for(let p of be(r.findings,50,we))this.log(p);r.findings.length&&this.annotates&&Z(),this.log(F(r));for(let[p,f]of Object.entries(n))f!==void 0&&Be(p,f);if(s.setup){let{prefix:p,perl:f,platform:g}=s.setup,
V=Te(he(d,g),f,g),{variables:u,folders:b}=qe(p,f,V,g,this.storage());for(let[$,S]of Object.entries(u))Fe($,S);for(let $ of b.reverse())He($)}let l=(p,f)=>this.linkTo(t.inRepository(p),f);d.GITHUB_STEP_SUMMARY&&
st.appendFileSync(d.GITHUB_STEP_SUMMARY,Ve(t,{workspace:this.workspace,redact:this.redact,linkTo:l}))}linkTo(t,r){return!t||!d.GITHUB_REPOSITORY||!d.GITHUB_SHA?void 0:`${`${d.GITHUB_SERVER_URL||"https\
://github.com"}/${d.GITHUB_REPOSITORY}/blob/${d.GITHUB_SHA}`}/${t.split("/").map(encodeURIComponent).join("/")}${r?`#L${r}`:""}`}};var ne=new j;process.exitCode=await Pe(ne.inputs,ne,ne.workspace);
