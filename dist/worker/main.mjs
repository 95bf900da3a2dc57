import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import"./chunk-QZC2SRCN.mjs";import p from"node:path";import{createInterface as d}from"node:readline";var r="dist-build answer: ";async function l(e){if(process.chdir(e.folder),Object.assign(process.env,{GITHUB_WORKSPACE:`../${p.basename(e.folder)}`,RUNNER_TEMP:".."}),e.task==="download"){let{downloadTool:a}=await import("./tool-cache-GQF6SSBC.mjs");
Object.assign(globalThis,{TEST_DOWNLOAD_TOOL_RETRY_MIN_SECONDS:0,TEST_DOWNLOAD_TOOL_RETRY_MAX_SECONDS:0});let{username:o,password:i}=new URL(e.url),c=o&&`Basic ${Buffer.from(decodeURIComponent(`${o}:${i}`)).
toString("base64")}`;return await a(e.url,e.file,c||void 0),{}}let t=await import("./cache-IJ4Q4BTB.mjs");if(e.task==="save")return{saved:await t.saveCache([e.path],e.key)!==-1};let[s="",...n]=e.
keys;return{matched:await t.restoreCache([e.path],s,n,{lookupOnly:e.task==="look-up"})}}var f=process.cwd(),u=d({input:process.stdin}).on("close",()=>process.exit(0));for await(let e of u){let t=await l(
JSON.parse(e)).catch(s=>({trouble:s.message||s.code,status:s.httpStatusCode}));process.chdir(f),process.stdout.write(`
${r}${JSON.stringify(t)}
`)}
