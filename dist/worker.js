import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import"./worker-chunk-SQZPA23T.js";import{text as f}from"node:stream/consumers";var p=Buffer.allocUnsafe(256*1024);var R=32*1024*1024;var r="dist-build answer: ";async function l(t){if(t.task==="download"){let{downloadTool:s}=await import("./worker-tool-cache-56PS72R5.js");Object.assign(globalThis,{TEST_DOWNLOAD_TOOL_RETRY_MIN_SECONDS:0,TEST_DOWNLOAD_TOOL_RETRY_MAX_SECONDS:0});
let{username:n,password:a}=new URL(t.url),c=n&&`Basic ${Buffer.from(decodeURIComponent(`${n}:${a}`)).toString("base64")}`;return await s(t.url,t.file,c||void 0),{}}let e=await import("./worker-cache-GURM44J3.js");
if(t.task==="save")return{saved:await e.saveCache([t.path],t.key)!==-1};let[i="",...o]=t.keys;return{matched:await e.restoreCache([t.path],i,o)}}var u=await l(JSON.parse(await f(process.stdin))).catch(
t=>{let e=t.httpStatusCode;return{trouble:t.message||t.code,lasting:e>=400&&e<500&&e!==408&&e!==429}});process.stdout.write(`
${r}${JSON.stringify(u)}
`,()=>process.exit(0));
