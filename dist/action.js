import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{a as lt,b as ft,c as Tt,d as wt,e as I,f as C,h as bt,i as A,j as vt,k as Ot,l as Ct,m as Pt,o as Ut}from"./chunk-37ZQOKXZ.js";import"./chunk-FUK2YVLK.js";import"./chunk-EYIGDXBI.js";
import{b as dt}from"./chunk-5QQFEJUV.js";import"./chunk-NUB5ZDIH.js";import"./chunk-ESV2GW4S.js";import"./chunk-T6SUHFLR.js";import{c as St,e as xt,g as yt}from"./chunk-YAONQWHT.js";
import"./chunk-PTSOXJUU.js";import"./chunk-OMNWPFG7.js";import"./chunk-QE2KYYCS.js";import"./chunk-AQ5NASCZ.js";import{a as Et}from"./chunk-K7CKI47U.js";import"./chunk-WH7GVVGR.js";
import"./chunk-JMBHFBDN.js";import"./chunk-6LNZQQY7.js";import"./chunk-GN3QC7NL.js";import{b as W}from"./chunk-T5GB57JH.js";import"./chunk-VP2GNNC4.js";import{b as ht,c as gt,
e as $t}from"./chunk-7EEMQIHT.js";import{b as q,g as at,h as ct,i as E,j as v,o as R,p as k,t as O,u as _,v as pt}from"./chunk-AMAL5T5A.js";import{b as ut,d as mt}from"./chunk-YHUVVPLT.js";
import"./chunk-4763VCUW.js";import{randomUUID as oe}from"node:crypto";import ie from"node:fs";import se from"node:os";import j from"node:path";import*as kt from"os";function x(t){return t==null?"":typeof t=="string"||t instanceof String?t:JSON.stringify(t)}function F(t){return Object.keys(t).length?{title:t.title,file:t.file,line:t.startLine,endLine:t.endLine,col:t.
startColumn,endColumn:t.endColumn}:{}}function y(t,e,r){let n=new Y(t,e,r);process.stdout.write(n.toString()+kt.EOL)}function z(t,e=""){y(t,{},e)}var Rt="::",Y=class{constructor(e,r,n){e||(e="missing.command"),this.command=e,this.properties=
r,this.message=n}toString(){let e=Rt+this.command;if(this.properties&&Object.keys(this.properties).length>0){e+=" ";let r=!0;for(let n in this.properties)if(this.properties.hasOwnProperty(n)){let s=this.
properties[n];s&&(r?r=!1:e+=",",e+=`${n}=${Xt(s)}`)}}return e+=`${Rt}${Qt(this.message)}`,e}};function Qt(t){return x(t).replace(/%/g,"%25").replace(/\r/g,"%0D").replace(/\n/g,"%0A")}function Xt(t){return x(
t).replace(/%/g,"%25").replace(/\r/g,"%0D").replace(/\n/g,"%0A").replace(/:/g,"%3A").replace(/,/g,"%2C")}import*as _t from"crypto";import*as H from"fs";import*as L from"os";function M(t,e){let r=process.env[`GITHUB_${t}`];if(!r)throw new Error(`Unable to find environment variable for file command ${t}`);if(!H.existsSync(r))throw new Error(`Missing file at path: ${r}`);H.appendFileSync(
r,`${x(e)}${L.EOL}`,{encoding:"utf8"})}function J(t,e){let r=`ghadelimiter_${_t.randomUUID()}`,n=x(e);if(t.includes(r))throw new Error(`Unexpected input: name should not contain the delimiter "${r}"`);
if(n.includes(r))throw new Error(`Unexpected input: value should not contain the delimiter "${r}"`);return`${t}<<${r}${L.EOL}${n}${L.EOL}${r}`}import*as Q from"os";import*as At from"path";var It;(function(t){t[t.Success=0]="Success",t[t.Failure=1]="Failure"})(It||(It={}));function Ft(t,e){let r=x(e);if(process.env[t]=r,process.env.GITHUB_ENV||"")return M("ENV",J(t,e));y("set-env",{name:t},
r)}function Lt(t){y("add-mask",{},t)}function Ht(t){process.env.GITHUB_PATH||""?M("PATH",t):y("add-path",{},t),process.env.PATH=`${t}${At.delimiter}${process.env.PATH}`}function Mt(t,e){let r=process.
env[`INPUT_${t.replace(/ /g,"_").toUpperCase()}`]||"";if(e&&e.required&&!r)throw new Error(`Input required and not supplied: ${t}`);return e&&e.trimWhitespace===!1?r:r.trim()}function Bt(t,e){if(process.env.GITHUB_OUTPUT||"")return M("OUTPUT",J(t,e));process.stdout.write(Q.EOL),y("set-output",{name:t},x(e))}function Gt(t,e={}){y("error",F(e),t instanceof Error?t.toString():t)}function Nt(t,e={}){y("warning",F(e),t instanceof Error?t.toString():t)}function jt(t,e={}){y("notice",F(e),t instanceof Error?t.toString():
t)}function B(t){process.stdout.write(t+Q.EOL)}function X(t){z("group",t)}function Z(){z("endgroup")}var G={passed:"\u2705",failed:"\u274C",error:"\u274C",warning:"\u26A0\uFE0F",notice:"\u2139\uFE0F"};function tt(t,e,r,n){let s=[],a=e;for(let i of t){let l=r(i);if(a-=Buffer.byteLength(l),a<0)return s.
join("")+n(`\u2026 and ${t.length-s.length} more`);s.push(l)}return s.join("")}function h(t,e,r,n=64*1024){let s=(i,l)=>`<tr>${l.map(p=>`<${i}>${p}</${i}>`).join("")}</tr>`,a=tt(e,n,i=>s("td",r(i)),i=>`\
<tr><td colspan="${t.length}">${i}</td></tr>`);return`<table>${s("th",t)}${a}</table>`}var T=(t,e,r=!1)=>`<details${r?" open":""}><summary>${t}</summary>${e}</details>`;var Vt=(t,e)=>T("Dependents",h(["Module","Result"],t,({module:r,status:n})=>[e(r),e(n)]),!0);function Dt({report:t,results:e},{workspace:r,redact:n,linkTo:s}){let a=(o,c=1e3)=>Ot(E(n(o),c)),i=o=>`<code>${a(o)}</code>`,l=new Map;function p({file:o,line:c}){if(!o||!c)return"";let m=l.get(o)??at(
r,o).trimEnd().split(`
`);l.clear(),l.set(o,m);let b=Math.max(1,c-2),U=m.slice(b-1,c+2).map((Jt,st)=>`${b+st===c?"\u25B6":" "} ${String(b+st).padStart(4)}  ${E(n(Jt),200)}`);return c<=m.length?`<pre>${a(U.join(`
`),2e3)}</pre>`:""}function d(o){let c=o.file&&s(o.file,o.line),m=o.file?i(O(o)):"";return`<p>${`${G[o.level]} <b>${a(k[o.code].title)}</b> ${c?`<a href="${a(c)}">${m}</a>`:m} <sub>${o.code}</sub>`}</\
p><blockquote><pre>${a(o.message,4e3)}</pre>${p(o)}${o.hint?`<p>${a(o.hint)}</p>`:""}</blockquote>

`}let{perl:g,dist:D,prereqs:u,tarball:w,portability:$,release:S}=t,ot=e.tests?.files??[],K=ot.filter(Et),it=ot.toSorted((o,c)=>c.seconds-o.seconds).slice(0,10),Yt=R.flatMap(o=>C(t.findings.filter(c=>c.
level===o))),zt=u?.cacheHit?"cache hit":u?.restored?"restored from a near entry":"no cache hit";return`${[`<h2>${G[t.ok?"passed":"failed"]} ${a(A(t))}</h2>`,g&&`<p>Perl ${a(g.version)} (${i(g.archname)}\
), built with ${D.builder}</p>`,e.stages.length>0&&h(t.stages.map(({name:o})=>o),[t.stages],o=>o.map(({status:c,seconds:m})=>c==="skipped"?c:`${G[c]} ${I(m)}`)),S?.dryRun&&`<p>A dry run for the tag ${i(
S.tag)}: nothing was published.</p>`,S?.url&&`<p>Released on GitHub as <a href="${a(S.url)}">${i(S.tag)}</a>.</p>`,S?.pause&&`<p>${S.pause==="uploaded"?"Uploaded to PAUSE":"PAUSE already had the file"}\
. Indexing follows, and PAUSE reports on it by email.</p>`,tt(Yt,600*1024,d,o=>`<p>${o} in the JSON report.</p>`).trimEnd(),e.dependents&&Vt(e.dependents,a),K.length>0&&T(v(K.length,"failing test file"),
h(["File","Failed","Of"],K,({name:o,counts:c})=>[i(o),c.failed,c.total],120*1024),!0),t.coverage&&T(`Coverage: ${t.coverage.percent}% of statements`,h(["File","Statements","Branches","Subs"],e.coverage??
[],({file:o,statements:c,branches:m,subs:b})=>[i(o),...[c,m,b].map(U=>U.length?`${vt(U)}%`:"\u2013")]),!0),$&&T(`Other machines: ${v($.tried.length,"condition")} tried${$.cutShort?", and the search wa\
s cut short":""}`,h(["Condition","Tried"],[...$.tried.map(o=>({condition:o,why:""})),...$.notTried],({condition:o,why:c})=>[a(o),c?`no: ${a(c)}`:"yes"])),it.length>0&&T("Slowest tests",h(["File","Test\
s","Time"],it,({name:o,counts:c,seconds:m})=>[i(o),c.total,`${m.toFixed(2)} s`])),u?.cacheKey&&T(u.releases.length?`Prerequisites: ${zt}, ${u.installed.length} of ${u.releases.length} installed now`:"\
Prerequisites: nothing to install",`<p>Cache key ${i(u.cacheKey)}${u.saved?", saved by this run":""}</p>${u.releases.length?h(["Release","From"],u.releases,o=>[i(o),u.installed.includes(o)?"this run":
"the cache"]):""}`),w&&T(`Tarball: ${i(w.path.replace(/.*[\\/]/,""))}, ${v(w.files,"file")}, ${q(w.size)}`,`<p>SHA-256 ${i(w.sha256)}</p>${h(["File","Size"],e.tarball?.members??[],({file:o,size:c})=>[
i(o),q(c)],120*1024)}`)].filter(Boolean).join(`

`)}
`}var te=10,Kt=4096,N=t=>`${t.code} ${t.line&&t.code.startsWith("test-")?O(t):`${O(t)} ${t.message}`}`,ee=({code:t,message:e,file:r})=>`${t} ${e.slice(e.indexOf(`
`)+1,500).replaceAll(r??"","").replace(/\d+/g,"")}`;function re(t){let e=new Set(_(t,ee)),r=new Set(_(t,({file:s})=>s??"")),n=s=>(r.has(s)?0:2)+(e.has(s)?0:1);return t.toSorted((s,a)=>n(s)-n(a))}function qt(t){
let e=new Map;for(let n of t)e.set(N(n),(e.get(N(n))??-1)+1);return R.flatMap(n=>{let s=_(t.filter(i=>i.level===n),N),a=new Set(re(C(s)).slice(0,te));return C(s).filter(i=>a.has(i))}).map(n=>{let s=e.
get(N(n)),a=E([s&&`
(And ${v(s,"more failure")} on this line.)`,n.hint&&`
${n.hint}`].filter(Boolean).join(""),Kt/4);return{item:n,title:`${k[n.code].title} (${n.code})`,text:E(n.message,Kt-a.length)+a}})}import P from"node:fs";import rt from"node:path";function ne(t,e,r,n){let s=new Map;for(let i of t)for(let{name:l}of ut(i)){let p=s.has(l)||W(l,e,r)?void 0:W(rt.join(i,l),e,r);p&&s.set(l,p)}if(s.size===0)return[];P.mkdirSync(n,{recursive:!0});let a=P.
mkdtempSync(rt.join(n,"commands-"));P.chmodSync(a,493);for(let[i,l]of s)P.symlinkSync(l,rt.join(a,i));return[a]}function Wt(t,e,r,n,s,a=P.existsSync){let i=yt(e,r,n).filter(d=>a(d)),l=St(xt(t,r,n),e,n),
p=n.path.join(t,"bin");return n.windows?(i.length&&(l.PATH=$t([...gt(r.PATH,n),...i],n)),{variables:l,folders:[p]}):{variables:l,folders:[p,...ne(i,r,n,s)]}}var{env:f}=process,ae={error:Gt,warning:Nt,notice:jt},ce=/^[^\w\n:]*::|##\[/m,V=class{inputs=Object.fromEntries(dt.map(([e])=>[e,Mt(e)]));workspace=j.resolve(f.GITHUB_WORKSPACE||".");temp=f.RUNNER_TEMP||
se.tmpdir();toolCache=f.RUNNER_TOOL_CACHE||j.join(this.temp,"tools");records=j.join(this.storage(),"checkouts");interactive=!1;downloader=Pt;annotation=this.inputs.annotations?.toLowerCase();annotates=this.
annotation!=="false";redact;constructor(){let e=lt(this.inputs);for(let r of e)Lt(r);this.redact=ft(e),this.annotates&&B("::remove-matcher owner=perl::")}storage(){return j.join(this.temp,"dist-build")}nameOf(e){
return(mt(this.workspace,e)??e)||"."}remoteCache(e){if(!(!f.ACTIONS_RUNTIME_TOKEN||!(f.ACTIONS_RESULTS_URL||f.ACTIONS_CACHE_URL)))return Ct(e)}log(e){let r=this.redact(ct(e)),n=ce.test(r)&&oe();B(n?`:\
:stop-commands::${n}
${r}
::${n}::`:r)}beginStage(e){X(e)}endStage({name:e,status:r,seconds:n}){Z(),B(`${e} ${r} in ${I(n)}`)}conclude(e){let{report:r,outputs:n,results:s}=e,a=r.findings.filter(p=>this.annotation!=="errors"||pt(
p)),i=this.annotates?qt(a):[];for(let{item:p,title:d,text:g}of i)ae[p.level](g,{title:d,file:p.file&&(e.inRepository(p.file)??p.file),startLine:p.line});r.findings.length&&this.annotates&&X("findings");
for(let p of bt(r.findings,50,wt))this.log(p);r.findings.length&&this.annotates&&Z(),this.log(A(r));for(let[p,d]of Object.entries(n))d!==void 0&&Bt(p,d);if(s.setup){let{prefix:p,perl:d,platform:g}=s.setup,
D=Tt(ht(f,g),d,g),{variables:u,folders:w}=Wt(p,d,D,g,this.storage());for(let[$,S]of Object.entries(u))Ft($,S);for(let $ of w.reverse())Ht($)}let l=(p,d)=>this.linkTo(e.inRepository(p),d);f.GITHUB_STEP_SUMMARY&&
ie.appendFileSync(f.GITHUB_STEP_SUMMARY,Dt(e,{workspace:this.workspace,redact:this.redact,linkTo:l}))}linkTo(e,r){return!e||!f.GITHUB_REPOSITORY||!f.GITHUB_SHA?void 0:`${`${f.GITHUB_SERVER_URL||"https\
://github.com"}/${f.GITHUB_REPOSITORY}/blob/${f.GITHUB_SHA}`}/${e.split("/").map(encodeURIComponent).join("/")}${r?`#L${r}`:""}`}};var nt=new V;process.exitCode=await Ut(nt.inputs,nt,nt.workspace);
