#!/usr/bin/env node
import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{a as A,c as U,e as X}from"./chunk-67UWQICU.js";import{a as P,b as M,d as D,e as w,g as F,h as W,i as G,m as q,n as J}from"./chunk-WHFEQHZR.js";import"./chunk-2HIURV3M.js";import"./chunk-3FLQKUHR.js";
import"./chunk-GOXXQSEQ.js";import{a as B}from"./chunk-JUIWOQ7G.js";import"./chunk-FNDMOZLP.js";import"./chunk-5QQFEJUV.js";import{b as h}from"./chunk-NUB5ZDIH.js";import"./chunk-JG7MHZ7F.js";
import"./chunk-DF6OXDZ5.js";import{d as O}from"./chunk-AAPWHM5Q.js";import"./chunk-OMNWPFG7.js";import"./chunk-7E2YVE2N.js";import"./chunk-PHXS3TZ5.js";import"./chunk-VP2GNNC4.js";
import"./chunk-26C4VTQB.js";import"./chunk-JWYC3NJA.js";import"./chunk-TEW7RLC5.js";import{f as K}from"./chunk-SJ3QA275.js";import"./chunk-FUK2YVLK.js";import"./chunk-A4YARHJY.js";
import"./chunk-H7LB5CJH.js";import"./chunk-FPA723DA.js";import"./chunk-DB3AGUO3.js";import"./chunk-Y4R4CM2A.js";import"./chunk-GKRPYU2Y.js";import"./chunk-74OTCLHW.js";
import"./chunk-PTSOXJUU.js";import"./chunk-AU42R33Z.js";import"./chunk-7MA3DTNB.js";import"./chunk-ZRC6VSCI.js";import"./chunk-UZJVG5EJ.js";import{f as k,g as I,h as u,i as y}from"./chunk-H7F6YDSL.js";
import{b as H,d as E,m as v}from"./chunk-YHUVVPLT.js";import"./chunk-4763VCUW.js";var Y="1.0.0";import b from"node:fs";import z from"node:os";import c from"node:path";var C=/[*?[{]/,S=(r,t)=>b.existsSync(c.join(r,t)),V=r=>O.some(t=>S(r,t)),dt=r=>O.some(t=>/\./.test(t)&&S(r,t)),Z=r=>K(r,".").length>0;function j(r){let t;for(let e=r;;e=c.dirname(e)){if(dt(e))return t&&
!/^x?t(\/|$)/.test(v(e,t)??"")?t:e;(S(e,"cpanfile")||Z(c.join(e,"t")))&&(t??=e);let s=c.dirname(e);if(S(e,".git")||s===c.dirname(s)||[z.homedir(),z.tmpdir()].includes(s))return t}}var tt=r=>t=>{let e=c.
resolve(r,t);return k(e)?/\.(t|pl)$/.test(t)?"tests":void 0:b.existsSync(e)?V(e)?"distribution":j(e)&&Z(e)?"tests":void 0:t.endsWith(".t")||C.test(t)?"tests":void 0};function pt(r,t){let e=c.resolve(t,
r);if(k(e)){let n=/\.(tar\.gz|tgz)$/.test(r)?`Did you mean --tarball ${r}?`:"A test file's name ends in .t.";throw new h(`${r} is neither a folder nor a test file.`,n)}let s=b.existsSync(e)?void 0:A(r,
U);if(s)throw new h(`There is no folder ${r}. Did you mean dist-build ${s}?`)}function lt(r,t){let e=H(c.dirname(t)).flatMap(({name:i})=>i.endsWith(".t")?i:[]),s=A(c.basename(r),e),n=s?` Did you mean ${c.
join(c.dirname(r),s)}?`:"";return new h(`There is no test file ${r}.${n}`)}function mt(r,t,e){let[s,n]=[c.resolve(t,r),c.resolve(e??t,r)],i=o=>C.test(r)?c.dirname(`${o.slice(0,-r.length+r.search(C))}x`):
o,a=[s,n].find(o=>b.existsSync(o)||b.existsSync(i(o)));if(!a)throw lt(r,s);return a}function et(r,t,e){let s=r["working-directory"]?.trim();s&&pt(s,e);let n=r.tarball?.trim()||V(e),i=s?c.resolve(e,s):
n?e:j(e);if(t.length===0)return{...r,"working-directory":i??e};if(r.tarball?.trim())return{...Q(r,t),"working-directory":i??e};let a=t.map(l=>mt(l,e,i)),o=l=>/^x?t(\/|$)/.test((i&&v(i,l))??""),[f=e]=a,
m=(s||o(f)?i:j(f)??i)??e,g=a.map((l,at)=>{let L=v(m,l);if(L===void 0)throw new h(`${t[at]} is not in the distribution ${m}.`);return L});return{...Q(r,g),"working-directory":m}}function Q(r,t){let e=[
r.release,r.dependents].some(n=>n?.trim()),s=r.distcheck??String(e);return{...r,distcheck:s,tests:[r.tests??"",...t].join(`
`)}}import $ from"node:fs";import ot from"node:os";import p from"node:path";var ft=100,rt=5e3,ut=6e4;function st(r){let t=performance.now();return()=>`\u2026 ${r.padEnd(10)} ${w((performance.now()-t)/1e3)}`}function it(r,t,e){let s=st(r),[n,i]=["",0],a=setInterval(()=>{let o=y(
`${s()}  ${n.replace(/[^ -~]/g," ")}`,(t.columns||80)-1);t.write(`\r${e("faint",o)}${" ".repeat(Math.max(0,i-o.length))}`),i=o.length},ft);return{log(o){n=o.trim().split(`
`).at(-1)||n},stop(){clearInterval(a),i&&t.write(`\r${" ".repeat(Math.min(i+2,(t.columns||80)-1))}\r`)}}}function nt(r,t){let e=st(r),s;function n(i){clearTimeout(s),s=setTimeout(()=>{t(e()),n(Math.min(
2*i,ut))},i)}return n(rt),{log(i){t(i),n(rt)},stop:()=>clearTimeout(s)}}var{env:d}=process,gt={error:31,warning:33,notice:36,passed:32,strong:1,faint:2},ht=160,N=r=>r.isTTY&&!d.NO_COLOR&&d.TERM!=="dumb"?(t,e)=>`\x1B[${gt[t]}m${e}\x1B[0m`:D;function R(){return d.XDG_CACHE_HOME&&
p.isAbsolute(d.XDG_CACHE_HOME)?d.XDG_CACHE_HOME:process.platform==="win32"&&d.LOCALAPPDATA?d.LOCALAPPDATA:p.join(ot.homedir(),process.platform==="darwin"?"Library/Caches":".cache")}var _=()=>p.join(R(),
"dist-build","checkouts"),x=class{constructor(t,e,s){this.style=e;this.redact=s;this.workspace=E(this.cwd,t)===void 0?t:this.cwd,this.stream=e.json?process.stderr:process.stdout,this.brief=!!this.stream.
isTTY&&!e.verbose&&d.TERM!=="dumb",this.paint=N(this.stream)}style;redact;workspace;temp=ot.tmpdir();toolCache=d.RUNNER_TOOL_CACHE||p.join(R(),"dist-build","tools");records=_();interactive=!0;downloader=q;cwd=process.
cwd();stream;paint;brief;progress;storage(t){try{let e=p.join(R(),"dist-build");if(t&&$.mkdirSync(e,{recursive:!0}),t&&$.accessSync(e,$.constants.W_OK),t)return e}catch(e){this.log(`Prerequisites will\
 not be kept for the next run: ${e.message}`)}return $.mkdtempSync(p.join(this.temp,"dist-build-prefix-"))}nameOf(t){return t}log(t){let e=this.redact(u(t));this.progress?this.progress.log(e):this.print(
e)}beginStage(t){this.brief||this.print(this.paint("strong",`== ${t}`)),this.progress=this.brief&&!(t==="test"&&this.style.testsNamed)?it(t,this.stream,this.paint):nt(t,e=>this.print(e))}endStage({name:t,
status:e,seconds:s}){this.progress?.stop(),this.progress=void 0;let n=e==="passed"?this.paint("passed","\u2713"):this.paint("error","\u2717");this.print(`${n} ${t.padEnd(10)} ${w(s)}`)}conclude({report:t,
outputs:e,results:s,logs:n}){let i=o=>this.quoted(o),a=W(t.findings,25,this.paint,i);if(s.stages.length===0)process.stderr.write(`${a.join(`
`)}
`);else{let o={tarball:e.tarball,coverage:e.coverage&&`${e.coverage}%`,release:e["release-url"],prefix:e["install-base"],report:e.report,logs:n},f=this.style.testsNamed&&t.ok&&!e.tarball&&!e.coverage,
m=Object.entries(f?{}:o).flatMap(([g,l])=>l?`  ${g.padEnd(8)} ${l}`:[]);this.print(["",...a.map(g=>`${g}
`),this.paint(t.ok?"passed":"error",G(t)),...m].join(`
`))}this.style.json&&process.stdout.write(`${JSON.stringify(t,null,2)}
`)}quoted(t){if(!t.file)return t;let e=p.resolve(this.workspace,t.file),n=E(this.workspace,this.cwd)!==void 0&&!p.isAbsolute(t.file)?p.relative(this.cwd,e):e;try{let i=t.line?I(e).split(`
`,t.line)[t.line-1]:void 0,a=i&&y(this.redact(u(i)).replaceAll("	","    ").trimEnd(),ht);return{...t,file:n,source:a}}catch{return{...t,file:n}}}print(t){let e=d.GITHUB_ACTIONS?t.replace(/^([^\w\n:]*):(?=:)|##(?=\[)/gm,
"$&\u200B"):t;this.stream.write(`${e}
`)}};function T(r){return process.stdout.write(u(r)),0}async function bt(){let r=process.cwd(),{switches:t,command:e,tests:s,...n}=X(process.argv.slice(2),process.env,tt(r));if(t.has("help"))return T((await import("./help-5SJGO7LD.js")).
helpText());if(t.has("version"))return T(`dist-build ${Y}
`);let i=et(n.inputs,s,r),a=i["working-directory"];if(e==="init")return T((await import("./init-LHHZQ7KR.js")).writeWorkflow(a,t.has("spelled-out")));if(e==="clean"){let f=(i["dry-run"]??"false").
toLowerCase()!=="false",{clean:m}=await import("./clean-GZB5I2RN.js");return T(await m(a,{records:_(),all:t.has("all"),dryRun:f}))}let o={json:t.has("json"),verbose:t.has("verbose"),testsNamed:s.
length>0};return J(i,new x(a,o,M(P(i))),r)}for(let r of[process.stdout,process.stderr])r.on("error",()=>{});process.exitCode=await bt().catch(r=>{let t=N(process.stderr);for(let e of B(r))process.stderr.
write(`${F({...e,message:u(e.message)},t)}
`);return 2});
