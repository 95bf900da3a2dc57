import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import"./chunk-QZC2SRCN.mjs";import s from"node:os";import l from"node:path";import{createInterface as d}from"node:readline";var n="dist-build answer: ";function f(){let e=s.constants.priority.PRIORITY_BELOW_NORMAL;try{process.platform!=="win32"&&s.getPriority()<e&&s.setPriority(e)}catch{}}async function u(e){if(process.chdir(e.folder),Object.assign(process.
env,{GITHUB_WORKSPACE:`../${l.basename(e.folder)}`,RUNNER_TEMP:".."}),e.task==="download"){let{downloadTool:a}=await import("./tool-cache-3HBVPZBE.mjs");Object.assign(globalThis,{TEST_DOWNLOAD_TOOL_RETRY_MIN_SECONDS:0,
TEST_DOWNLOAD_TOOL_RETRY_MAX_SECONDS:0});let{username:r,password:c}=new URL(e.url),p=r&&`Basic ${Buffer.from(decodeURIComponent(`${r}:${c}`)).toString("base64")}`;return await a(e.url,e.file,p||void 0),
{}}let o=await import("./cache-4PRHYELC.mjs");if(e.task==="save")return f(),{saved:await o.saveCache([e.path],e.key)!==-1};let[t="",...i]=e.keys;return{matched:await o.restoreCache([e.path],t,i,{
lookupOnly:e.task==="look-up"})}}var m=process.cwd(),w=d({input:process.stdin}).on("close",()=>process.exit(0));for await(let e of w){let o=await u(JSON.parse(e)).catch(t=>({trouble:t.message||t.code,
status:t.httpStatusCode}));process.chdir(m),process.stdout.write(`
${n}${JSON.stringify(o)}
`)}
