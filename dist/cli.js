#!/usr/bin/env node
import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{a as $,b as y,c as d,e as T,f as g,h as j,i as O,j as C,o as x,p as A}from"./chunk-NVKSTSJC.js";import"./chunk-R7RXCKCW.js";import"./chunk-R37IN2YH.js";import"./chunk-UOB4MKHD.js";
import{d as k,n as S,o as E}from"./chunk-VZVEBSYC.js";import{d as v}from"./chunk-7XRMIKYL.js";import"./chunk-4763VCUW.js";import U from"node:path";var R="1.0.0";import m from"node:fs";import N from"node:os";import f from"node:path";var{env:c}=process,W={error:31,warning:33,notice:36,passed:32,strong:1,faint:2},I="\r\x1B[K",b=r=>r.isTTY&&!c.NO_COLOR&&c.TERM!=="dumb"?(t,e)=>`\x1B[${W[t]}m${e}\x1B[0m`:T;function H(){return c.XDG_CACHE_HOME&&
f.isAbsolute(c.XDG_CACHE_HOME)?c.XDG_CACHE_HOME:process.platform==="win32"&&c.LOCALAPPDATA?c.LOCALAPPDATA:f.join(N.homedir(),process.platform==="darwin"?"Library/Caches":".cache")}var h=class{constructor(t,e,i){
this.switches=e;this.redact=i;this.workspace=v(process.cwd(),t)===void 0?t:process.cwd(),this.stream=e.has("json")?process.stderr:process.stdout,this.interactive=!!this.stream.isTTY,this.brief=this.interactive&&
!e.has("verbose")&&c.TERM!=="dumb",this.paint=b(this.stream)}switches;redact;workspace;temp=N.tmpdir();toolCache=c.RUNNER_TOOL_CACHE||f.join(H(),"dist-build","tools");interactive;stream;paint;brief;ticker;latest="";storage(t){
try{let e=f.join(H(),"dist-build");if(t&&m.mkdirSync(e,{recursive:!0}),t&&m.accessSync(e,m.constants.W_OK),t)return e}catch(e){this.log(`Prerequisites will not be kept for the next run: ${e.message}`)}
return m.mkdtempSync(f.join(this.temp,"dist-build-prefix-"))}nameOf(t){return t}log(t){let e=this.redact(S(t));this.brief&&this.ticker?this.latest=e.trim().split(`
`).at(-1)||this.latest:this.print(e)}beginStage(t){if(!this.brief){this.print(this.paint("strong",`== ${t}`));return}let e=performance.now();this.latest="",this.ticker=setInterval(()=>{let i=`\u2026 ${t.
padEnd(10)} ${g((performance.now()-e)/1e3)}  ${this.latest.replace(/[^ -~]/g," ")}`;this.stream.write(I+this.paint("faint",E(i,(this.stream.columns||80)-1)))},100)}endStage({name:t,status:e,seconds:i}){
clearInterval(this.ticker),this.ticker=void 0;let n=e==="passed"?this.paint("passed","\u2713"):this.paint("error","\u2717");this.print(`${this.brief?I:""}${n} ${t.padEnd(10)} ${g(i)}`)}conclude({report:t,
outputs:e,results:i,logs:n}){let o=O(t.findings,25,this.paint);if(i.stages.length===0)process.stderr.write(`${o.join(`
`)}
`);else{let p={tarball:e.tarball,coverage:e.coverage&&`${e.coverage}%`,release:e["release-url"],prefix:e["install-base"],report:e.report,logs:n},s=Object.entries(p).flatMap(([a,l])=>l?`  ${a.padEnd(8)}\
 ${l}`:[]);this.print(["",...o.map(a=>`${a}
`),this.paint(t.ok?"passed":"error",C(t)),...s].join(`
`))}this.switches.has("json")&&process.stdout.write(`${JSON.stringify(t,null,2)}
`)}print(t){let e=c.GITHUB_ACTIONS?t.replace(/^([^\w\n:]*):(?=:)|##(?=\[)/gm,"$&\u200B"):t;this.stream.write(`${e}
`)}};import{parseArgs as F}from"node:util";var P={verbose:"Show what the commands print. This is the default when the output is not a terminal.",json:"Print the JSON report on stdout, and all else on stderr.",help:"Show this text.",version:"Sh\
ow dist-build's version."},_=d.filter(([,r])=>!r.variable),u=r=>k("bad-input",r,{hint:"dist-build --help lists the options."});function J(r){let t=[...r],e=[];for(let i=t.shift();i!==void 0;i=t.shift()){
if(i==="--")return[...e,i,...t];let[n,o]=_.find(([p,{toggle:s}])=>i===`--${p}`||s&&i===`--no-${p}`)??[];if(!o)e.push(i);else if(i!==`--${n}`)e.push(`--${n}=false`);else if(o.toggle)e.push(`${i}=${o.toggle.
test(t[0]??"")?t.shift():"true"}`);else if(t.length)e.push(`${i}=${t.shift()}`);else throw u(`${i} needs a value.`)}return e}function L(r,t){let{tokens:e}=F({args:J(r),strict:!1,tokens:!0}),i={},n=new Set,
o=[];for(let s of e){if(s.kind==="positional"&&o.push(s.value),s.kind!=="option")continue;let[a,l]=d.find(([M])=>M===s.name)??[];if(l?.variable)throw u(`${s.rawName} would show in the process list. Se\
t ${l.variable} instead.`);if(a)i[a]=l?.value==="LIST"?`${i[a]??""}
${s.value}`:s.value;else if(s.name==="h")n.add("help");else if(Object.hasOwn(P,s.name))n.add(s.name);else throw u(`There is no option ${s.rawName}.`)}let p=o[0]==="init"&&o.shift()!==void 0;if(o.length>
1)throw u(`Expected one folder, but got ${o.join(" and ")}.`);i["working-directory"]=o[0]??i["working-directory"];for(let[s,{variable:a}]of d)a&&(i[s]=t[a]);return{inputs:i,switches:n,init:p}}function D(){
let r=(i,n)=>`  ${i}
${n.replaceAll("`","").replace(/(.{1,72})(?: |$)/g,`      $1
`)}`,t=_.map(([i,{toggle:n,value:o,about:p,fallback:s,shownDefault:a=s}])=>r(n?`--${i}, --no-${i}`:`--${i} ${o}`,a?`${p} Default: ${a}`:p)),e=d.flatMap(([,{variable:i}])=>i??[]);return[`Usage: dist-bu\
ild [DIR] [options]   configure, build, test and check a Perl distribution
`,`       dist-build init [DIR]        write a GitHub workflow for it

Options:
`,...t,...Object.entries(P).map(([i,n])=>r(`--${i}`,n)),`
Secrets come from ${e.join(", ")}.
`,`Exit codes: 0 passed, 1 the distribution failed, 2 bad usage or a broken machine.
`].join("")}function w(r){return process.stdout.write(r),0}async function X(){let{inputs:r,switches:t,init:e}=L(process.argv.slice(2),process.env);if(t.has("help"))return w(D());if(t.has("version"))return w(`dist\
-build ${R}
`);let i=U.resolve(r["working-directory"]?.trim()||".");return e?w((await import("./init-VOPL6HRE.js")).writeWorkflow(i)):A(r,new h(i,t,y($(r))),process.cwd())}for(let r of[process.stdout,process.
stderr])r.on("error",()=>{});process.exitCode=await X().catch(r=>{for(let t of x(r))process.stderr.write(`${j(t,b(process.stderr))}
`);return 2});
