import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{a as oe,b as ne,c as ie,d as me,e as de,f as R,g as _,i as he,j as I,k as ge,l as $e,m as Se,n as D,p as Te}from"./chunk-432ANSAM.js";import"./chunk-UV7F4AZS.js";import"./chunk-Q5TFA63R.js";
import{c as fe,e as ue}from"./chunk-6P4EKTNM.js";import{a as C,e as v,f as se,i as V,m as ae,n as ce,o as b,p as E,u as pe,v as le}from"./chunk-FT47O2UW.js";import{c as re,d as P}from"./chunk-4A47YDMF.js";
import"./chunk-4763VCUW.js";import{randomUUID as We}from"node:crypto";import qe from"node:fs";import Ye from"node:os";import S from"node:path";import*as be from"os";function g(e){return e==null?"":typeof e=="string"||e instanceof String?e:JSON.stringify(e)}function k(e){return Object.keys(e).length?{title:e.title,file:e.file,line:e.startLine,endLine:e.endLine,col:e.
startColumn,endColumn:e.endColumn}:{}}function $(e,t,r){let o=new K(e,t,r);process.stdout.write(o.toString()+be.EOL)}function W(e,t=""){$(e,{},t)}var xe="::",K=class{constructor(t,r,o){t||(t="missing.command"),this.command=t,this.properties=
r,this.message=o}toString(){let t=xe+this.command;if(this.properties&&Object.keys(this.properties).length>0){t+=" ";let r=!0;for(let o in this.properties)if(this.properties.hasOwnProperty(o)){let i=this.
properties[o];i&&(r?r=!1:t+=",",t+=`${o}=${je(i)}`)}}return t+=`${xe}${Ne(this.message)}`,t}};function Ne(e){return g(e).replace(/%/g,"%25").replace(/\r/g,"%0D").replace(/\n/g,"%0A")}function je(e){return g(
e).replace(/%/g,"%25").replace(/\r/g,"%0D").replace(/\n/g,"%0A").replace(/:/g,"%3A").replace(/,/g,"%2C")}import*as we from"crypto";import*as F from"fs";import*as A from"os";function L(e,t){let r=process.env[`GITHUB_${e}`];if(!r)throw new Error(`Unable to find environment variable for file command ${e}`);if(!F.existsSync(r))throw new Error(`Missing file at path: ${r}`);F.appendFileSync(
r,`${g(t)}${A.EOL}`,{encoding:"utf8"})}function q(e,t){let r=`ghadelimiter_${we.randomUUID()}`,o=g(t);if(e.includes(r))throw new Error(`Unexpected input: name should not contain the delimiter "${r}"`);
if(o.includes(r))throw new Error(`Unexpected input: value should not contain the delimiter "${r}"`);return`${e}<<${r}${A.EOL}${o}${A.EOL}${r}`}import*as Y from"os";import*as ve from"path";var ye;(function(e){e[e.Success=0]="Success",e[e.Failure=1]="Failure"})(ye||(ye={}));function Ee(e,t){let r=g(t);if(process.env[e]=r,process.env.GITHUB_ENV||"")return L("ENV",q(e,t));$("set-env",{name:e},
r)}function Ue(e){$("add-mask",{},e)}function Oe(e){process.env.GITHUB_PATH||""?L("PATH",e):$("add-path",{},e),process.env.PATH=`${e}${ve.delimiter}${process.env.PATH}`}function Pe(e,t){let r=process.
env[`INPUT_${e.replace(/ /g,"_").toUpperCase()}`]||"";if(t&&t.required&&!r)throw new Error(`Input required and not supplied: ${e}`);return t&&t.trimWhitespace===!1?r:r.trim()}function Ce(e,t){if(process.env.GITHUB_OUTPUT||"")return L("OUTPUT",q(e,t));process.stdout.write(Y.EOL),$("set-output",{name:e},g(t))}function Re(e,t={}){$("error",k(t),e instanceof Error?e.toString():e)}function _e(e,t={}){$("warning",k(t),e instanceof Error?e.toString():e)}function Ie(e,t={}){$("notice",k(t),e instanceof Error?e.toString():
e)}function H(e){process.stdout.write(e+Y.EOL)}function z(e){W("group",e)}function J(){W("endgroup")}var G=1024,Q={passed:"\u2705",failed:"\u274C",skipped:"\u2796",error:"\u274C",warning:"\u26A0\uFE0F",notice:"\u2139\uFE0F"};function ke(e,t,r,o){let i=[],c=t;for(let a of e){let p=r(a);if(c-=Buffer.byteLength(
p),c<0)return i.join("")+o(`\u2026 and ${e.length-i.length} more`);i.push(p)}return i.join("")}function w(e,t,r,o=64*G){let i=(a,p)=>`<tr>${p.map(f=>`<${a}>${f}</${a}>`).join("")}</tr>`,c=ke(t,o,a=>i(
"td",r(a)),a=>`<tr><td colspan="${e.length}">${a}</td></tr>`);return`<table>${i("th",e)}${c}</table>`}var U=(e,t,r=!1)=>`<details${r?" open":""}><summary>${e}</summary>${t}</details>`;function Ae({report:e,
results:t},{workspace:r,redact:o,linkTo:i}){let c=(n,s=1e3)=>Se(b(o(n),s)),a=n=>`<code>${c(n)}</code>`,p=new Map;function f({file:n,line:s}){if(!n||!s)return"";let m=p.get(n)??ae(r,n).trimEnd().split(
`
`);p.clear(),p.set(n,m);let x=Math.max(1,s-2),O=m.slice(x-1,s+2).map((Be,te)=>`${x+te===s?"\u25B6":" "} ${String(x+te).padStart(4)}  ${b(o(Be),200)}`);return s<=m.length?`<pre>${c(O.join(`
`),2e3)}</pre>`:""}function T(n){let s=n.file&&i(n.file,n.line),m=n.file?a(v(n)):"";return`<p>${`${Q[n.level]} <b>${c(C[n.code].title)}</b> ${s?`<a href="${c(s)}">${m}</a>`:m} <sub>${n.code}</sub>`}</\
p><blockquote><pre>${c(n.message,4e3)}</pre>${f(n)}${n.hint?`<p>${c(n.hint)}</p>`:""}</blockquote>

`}let{perl:y,dist:N,prereqs:u,tarball:d,release:h}=e,Z=t.tests?.files??[],j=Z.filter($e),ee=Z.toSorted((n,s)=>s.seconds-n.seconds).slice(0,10),Ge=["error","warning","notice"].flatMap(n=>_(e.findings.filter(
s=>s.level===n))),Me=u?.cacheHit?"cache hit":u?.restored?"restored from a near entry":"no cache hit";return`${[`<h2>${Q[e.ok?"passed":"failed"]} ${c(I(e))}</h2>`,y&&`<p>Perl ${c(y.version)} (${a(y.archname)}\
), built with ${N.builder}</p>`,t.stages.length>0&&w(e.stages.map(({name:n})=>n),[e.stages],n=>n.map(({status:s,seconds:m})=>`${Q[s]} ${s==="skipped"?"":R(m)}`)),h?.dryRun&&`<p>A dry run for the tag ${a(
h.tag)}: nothing was published.</p>`,h?.url&&`<p>Released on GitHub as <a href="${c(h.url)}">${a(h.tag)}</a>.</p>`,h?.pause&&`<p>${h.pause==="uploaded"?"Uploaded to PAUSE":"PAUSE already had the file"}\
. Indexing follows, and PAUSE reports on it by email.</p>`,ke(Ge,600*G,T,n=>`<p>${n} in the JSON report.</p>`).trimEnd(),j.length>0&&U(E(j.length,"failing test file"),w(["File","Failed","Of"],j,({name:n,
counts:s})=>[a(n),s.failed,s.total],120*G),!0),e.coverage&&U(`Coverage: ${e.coverage.percent}% of statements`,w(["File","Statements","Branches","Subs"],t.coverage??[],({file:n,statements:s,branches:m,
subs:x})=>[a(n),...[s,m,x].map(O=>O.length?`${ge(O)}%`:"\u2013")]),!0),ee.length>0&&U("Slowest tests",w(["File","Tests","Time"],ee,({name:n,counts:s,seconds:m})=>[a(n),s.total,`${m.toFixed(2)} s`])),u?.
cacheKey&&U(u.releases.length?`Prerequisites: ${Me}, ${u.installed.length} of ${u.releases.length} installed now`:"Prerequisites: nothing to install",`<p>Cache key ${a(u.cacheKey)}${u.saved?", saved b\
y this run":""}</p>${u.releases.length?w(["Release","From"],u.releases,n=>[a(n),u.installed.includes(n)?"this run":"the cache"]):""}`),d&&U(`Tarball: ${a(d.path.replace(/.*[\\/]/,""))}, ${E(d.files,"f\
ile")}, ${V(d.size)}`,`<p>SHA-256 ${a(d.sha256)}</p>${w(["File","Size"],t.tarball?.members??[],({file:n,size:s})=>[a(n),V(s)],120*G)}`)].filter(Boolean).join(`

`)}
`}var De=10,Fe=4096,M=e=>`${e.code} ${e.line&&e.code.startsWith("test-")?v(e):`${v(e)} ${e.message}`}`;function Le(e){let t=new Map;for(let o of e)t.set(M(o),(t.get(M(o))??-1)+1);return["error","warning",
"notice"].flatMap(o=>_(se(e.filter(i=>i.level===o),M)).slice(0,De)).map(o=>{let i=t.get(M(o)),c=b([i&&`
(And ${E(i,"more failure")} on this line.)`,o.hint&&`
${o.hint}`].filter(Boolean).join(""),Fe/4);return{item:o,title:`${C[o.code].title} (${o.code})`,text:b(o.message,Fe-c.length)+c}})}import Ke from"node:fs";function He(e,t,r,o,i=Ke.existsSync){let c=ue(t,r,o).filter(p=>i(p)),a=c.length?le(r.PATH,o):[];return{variables:fe(e,r,o),folders:[...new Set([o.path.join(e,"bin"),...a,...c])]}}var{env:l}=process,ze={error:Re,warning:_e,notice:Ie},Je=/^[^\w\n:]*::|##\[/m,B=class{inputs=Object.fromEntries(ie.map(([t])=>[t,Pe(t)]));workspace=S.resolve(l.GITHUB_WORKSPACE||".");temp=l.RUNNER_TEMP||
Ye.tmpdir();toolCache=l.RUNNER_TOOL_CACHE||S.join(this.temp,"tools");interactive=!1;annotates=this.inputs.annotations?.toLowerCase()!=="false";redact;constructor(){let t=oe(this.inputs);for(let r of t)
Ue(r);this.redact=ne(t),this.annotates&&H("::remove-matcher owner=perl::")}storage(){return S.join(this.temp,"dist-build")}nameOf(t){return P(this.workspace,t)===""?".":P(this.workspace,t)??t}remoteCache(t){
if(!(!l.ACTIONS_RUNTIME_TOKEN||!(l.ACTIONS_RESULTS_URL||l.ACTIONS_CACHE_URL)))return{restore:(r,o)=>D({task:"restore",path:S.basename(r),keys:o},t,S.dirname(r)),save:(r,o)=>D({task:"save",path:S.basename(
r),key:o},t,S.dirname(r))}}log(t){let r=this.redact(ce(t)),o=Je.test(r)&&We();H(o?`::stop-commands::${o}
${r}
::${o}::`:r)}beginStage(t){z(t)}endStage({name:t,status:r,seconds:o}){J(),H(`${t} ${r} in ${R(o)}`)}conclude(t){let{report:r,outputs:o,results:i}=t,c=this.annotates?Le(r.findings):[];for(let{item:p,title:f,
text:T}of c)ze[p.level](T,{title:f,file:p.file,startLine:p.line});r.findings.length&&this.annotates&&z("findings");for(let p of he(r.findings,50,de))this.log(p);r.findings.length&&this.annotates&&J(),
this.log(I(r));for(let[p,f]of Object.entries(o))f!==void 0&&Ce(p,f);if(i.job){let{supply:p,perl:f,platform:T}=i.job,y=me(pe(l,T),f,T),{variables:N,folders:u}=He(p.prefix.path,f,y,T);for(let[d,h]of Object.
entries(N))Ee(d,h);for(let d of u.reverse())Oe(d)}let a=(p,f)=>this.linkTo(i.job?.checkout.root,p,f);l.GITHUB_STEP_SUMMARY&&qe.appendFileSync(l.GITHUB_STEP_SUMMARY,Ae(t,{workspace:this.workspace,redact:this.
redact,linkTo:a}))}linkTo(t,r,o){let i=t&&P(t,S.resolve(re(this.workspace)??this.workspace,r));return!i||!l.GITHUB_REPOSITORY||!l.GITHUB_SHA?void 0:`${`${l.GITHUB_SERVER_URL||"https://github.com"}/${l.
GITHUB_REPOSITORY}/blob/${l.GITHUB_SHA}`}/${i.split("/").map(encodeURIComponent).join("/")}${o?`#L${o}`:""}`}};var X=new B;process.exitCode=await Te(X.inputs,X,X.workspace);
