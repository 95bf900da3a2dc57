#!/usr/bin/env node
import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{a as v,b as $,c as l,e as E,f as g,h as T,i as j,j as x,o as O,p as I}from"./chunk-7M5QTLHQ.js";import"./chunk-PNINJWGY.js";import"./chunk-FUK2YVLK.js";import"./chunk-OMNWPFG7.js";
import{a as C,b as A}from"./chunk-B3W6ZLVC.js";import"./chunk-PTSOXJUU.js";import"./chunk-G5VH3OP7.js";import"./chunk-OHMO6SVG.js";import{h as y,i as k}from"./chunk-Y73QJSKT.js";
import{d as S}from"./chunk-YHUVVPLT.js";import"./chunk-4763VCUW.js";import q from"node:path";var R="1.0.0";import f from"node:fs";import P from"node:os";import m from"node:path";var{env:c}=process,F={error:31,warning:33,notice:36,passed:32,strong:1,faint:2},H="\r\x1B[K",b=i=>i.isTTY&&!c.NO_COLOR&&c.TERM!=="dumb"?(t,e)=>`\x1B[${F[t]}m${e}\x1B[0m`:E;function N(){return c.XDG_CACHE_HOME&&
m.isAbsolute(c.XDG_CACHE_HOME)?c.XDG_CACHE_HOME:process.platform==="win32"&&c.LOCALAPPDATA?c.LOCALAPPDATA:m.join(P.homedir(),process.platform==="darwin"?"Library/Caches":".cache")}var h=class{constructor(t,e,r){
this.switches=e;this.redact=r;this.workspace=S(process.cwd(),t)===void 0?t:process.cwd(),this.stream=e.has("json")?process.stderr:process.stdout,this.interactive=!!this.stream.isTTY,this.brief=this.interactive&&
!e.has("verbose")&&c.TERM!=="dumb",this.paint=b(this.stream)}switches;redact;workspace;temp=P.tmpdir();toolCache=c.RUNNER_TOOL_CACHE||m.join(N(),"dist-build","tools");interactive;downloader=O;stream;paint;brief;ticker;latest="";storage(t){
try{let e=m.join(N(),"dist-build");if(t&&f.mkdirSync(e,{recursive:!0}),t&&f.accessSync(e,f.constants.W_OK),t)return e}catch(e){this.log(`Prerequisites will not be kept for the next run: ${e.message}`)}
return f.mkdtempSync(m.join(this.temp,"dist-build-prefix-"))}nameOf(t){return t}log(t){let e=this.redact(y(t));this.brief&&this.ticker?this.latest=e.trim().split(`
`).at(-1)||this.latest:this.print(e)}beginStage(t){if(!this.brief){this.print(this.paint("strong",`== ${t}`));return}let e=performance.now();this.latest="",this.ticker=setInterval(()=>{let r=`\u2026 ${t.
padEnd(10)} ${g((performance.now()-e)/1e3)}  ${this.latest.replace(/[^ -~]/g," ")}`;this.stream.write(H+this.paint("faint",k(r,(this.stream.columns||80)-1)))},100)}endStage({name:t,status:e,seconds:r}){
clearInterval(this.ticker),this.ticker=void 0;let n=e==="passed"?this.paint("passed","\u2713"):this.paint("error","\u2717");this.print(`${this.brief?H:""}${n} ${t.padEnd(10)} ${g(r)}`)}conclude({report:t,
outputs:e,results:r,logs:n}){let o=j(t.findings,25,this.paint);if(r.stages.length===0)process.stderr.write(`${o.join(`
`)}
`);else{let p={tarball:e.tarball,coverage:e.coverage&&`${e.coverage}%`,release:e["release-url"],prefix:e["install-base"],report:e.report,logs:n},s=Object.entries(p).flatMap(([a,d])=>d?`  ${a.padEnd(8)}\
 ${d}`:[]);this.print(["",...o.map(a=>`${a}
`),this.paint(t.ok?"passed":"error",x(t)),...s].join(`
`))}this.switches.has("json")&&process.stdout.write(`${JSON.stringify(t,null,2)}
`)}print(t){let e=c.GITHUB_ACTIONS?t.replace(/^([^\w\n:]*):(?=:)|##(?=\[)/gm,"$&\u200B"):t;this.stream.write(`${e}
`)}};import{parseArgs as J}from"node:util";var _={verbose:"Show what the commands print. This is the default when the output is not a terminal.",json:"Print the JSON report on stdout, and all else on stderr.",help:"Show this text.",version:"Sh\
ow dist-build's version."},L=l.filter(([,i])=>!i.variable),u=i=>new C(i,"dist-build --help lists the options.");function U(i){let t=[...i],e=[];for(let r=t.shift();r!==void 0;r=t.shift()){if(r==="--")
return[...e,r,...t];let[n,o]=L.find(([p,{toggle:s}])=>r===`--${p}`||s&&r===`--no-${p}`)??[];if(!o)e.push(r);else if(r!==`--${n}`)e.push(`--${n}=false`);else if(o.toggle)e.push(`${r}=${o.toggle.test(t[0]??
"")?t.shift():"true"}`);else if(t.length)e.push(`${r}=${t.shift()}`);else throw u(`${r} needs a value.`)}return e}function D(i,t){let{tokens:e}=J({args:U(i),strict:!1,tokens:!0}),r={},n=new Set,o=[];for(let s of e){
if(s.kind==="positional"&&o.push(s.value),s.kind!=="option")continue;let[a,d]=l.find(([G])=>G===s.name)??[];if(d?.variable)throw u(`${s.rawName} would show in the process list. Set ${d.variable} inste\
ad.`);if(a)r[a]=d?.value==="LIST"?`${r[a]??""}
${s.value}`:s.value;else if(s.name==="h")n.add("help");else if(Object.hasOwn(_,s.name))n.add(s.name);else throw u(`There is no option ${s.rawName}.`)}let p=o[0]==="init"&&o.shift()!==void 0;if(o.length>
1)throw u(`Expected one folder, but got ${o.join(" and ")}.`);r["working-directory"]=o[0]??r["working-directory"];for(let[s,{variable:a}]of l)a&&(r[s]=t[a]);return{inputs:r,switches:n,init:p}}function M(){
let i=(r,n)=>`  ${r}
${n.replaceAll("`","").replace(/(.{1,72})(?: |$)/g,`      $1
`)}`,t=L.map(([r,{toggle:n,value:o,about:p,fallback:s,shownDefault:a=s}])=>i(n?`--${r}, --no-${r}`:`--${r} ${o}`,a?`${p} Default: ${a}`:p)),e=l.flatMap(([,{variable:r}])=>r??[]);return[`Usage: dist-bu\
ild [DIR] [options]   configure, build, test and check a Perl distribution
`,`       dist-build init [DIR]        write a GitHub workflow for it

Options:
`,...t,...Object.entries(_).map(([r,n])=>i(`--${r}`,n)),`
Secrets come from ${e.join(", ")}.
`,`Exit codes: 0 passed, 1 the distribution failed, 2 bad usage or a broken machine.
`].join("")}function w(i){return process.stdout.write(i),0}async function B(){let{inputs:i,switches:t,init:e}=D(process.argv.slice(2),process.env);if(t.has("help"))return w(M());if(t.has("version"))return w(`dist\
-build ${R}
`);let r=q.resolve(i["working-directory"]?.trim()||".");return e?w((await import("./init-PTEBAPST.js")).writeWorkflow(r)):I(i,new h(r,t,$(v(i))),process.cwd())}for(let i of[process.stdout,process.
stderr])i.on("error",()=>{});process.exitCode=await B().catch(i=>{for(let t of A(i))process.stderr.write(`${T(t,b(process.stderr))}
`);return 2});
