import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import"./chunk-QZC2SRCN.mjs";import E from"node:fs";import m from"node:os";import T from"node:path";import{createInterface as W}from"node:readline";import{pipeline as v}from"node:stream/promises";var y="dist-build answer: ";import{Socket as g}from"node:net";var b=4<<20,R=262144,c=class extends Error{},S=[];g.prototype.connect=new Proxy(g.prototype.connect,{apply(e,r,t){return S.push(r),Reflect.apply(e,r,t)}});var p=e=>S.
reduce((r,t)=>r+(t[e]??0),0);function d(e,r){let[t,s]=[p("bytesRead"),p("bytesWritten")],n=0,i=0;return new Promise((a,o)=>{let w=setInterval(()=>{let[f,l]=[p("bytesRead")-t,p("bytesWritten")-s];[t,s]=
[t+f,s+l],n=f?l:n+l,i=f>0||l>0||process.getActiveResourcesInfo().includes("ProcessWrap")?0:i+1;let h=e+Math.floor(Math.min(n,b)/R);i<h||(clearInterval(w),o(new c(`the server did not answer for ${h} s`)))},
1e3);r.then(a,o).finally(()=>clearInterval(w))})}var u={cache:10,download:30};function A(){let e=m.constants.priority.PRIORITY_BELOW_NORMAL;try{process.platform!=="win32"&&m.getPriority()<e&&m.setPriority(e)}catch{}}async function k(e,r){let{HttpClient:t}=await import("./lib-C6ZQUMWZ.mjs"),
{username:s,password:n}=new URL(e),i=Buffer.from(decodeURIComponent(`${s}:${n}`)).toString("base64"),{message:a}=await new t("dist-build").get(e,s?{authorization:`Basic ${i}`}:{}),o=a.statusCode;return o!==
200?(a.destroy(),{trouble:`the server answered with ${o}`,status:o}):(await v(a,E.createWriteStream(r)),{})}async function P(e){if(e.task==="download")return d(u.download,k(e.url,e.file));process.chdir(
e.folder),Object.assign(process.env,{GITHUB_WORKSPACE:`../${T.basename(e.folder)}`,RUNNER_TEMP:".."});let r=await import("./cache-GZQJL2YT.mjs");if(e.task==="save")return A(),{saved:await d(u.cache,
r.saveCache([e.path],e.key))!==-1};let[t="",...s]=e.keys;return{matched:await d(u.cache,r.restoreCache([e.path],t,s))}}process.argv.includes("--load-cache-client")&&import("./cache-GZQJL2YT.mjs").
catch(()=>{});var _=process.cwd(),I=W({input:process.stdin}).on("close",()=>process.exit(0));for await(let e of I){let r=await P(JSON.parse(e)).catch(t=>({trouble:t.message||t.code,isSilent:t instanceof
c}));process.chdir(_),process.stdout.write(`
${y}${JSON.stringify(r)}
`)}
