import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{a as f,b as o}from"./chunk-NUB5ZDIH.js";import{q as n,r as s}from"./chunk-H7F6YDSL.js";import{f as a}from"./chunk-YHUVVPLT.js";import c from"node:path";function l(i,t){if(i instanceof s)return i.findings;if(i instanceof o)return[n("bad-input",i.message,{hint:i.hint})];if(i instanceof f)return[n("limit-exceeded",i.message)];let e=i instanceof Error?i:
new Error(String(i));if(e.cause instanceof s)return e.cause.findings;if(e.code==="ENOSPC"||e.code==="EDQUOT")return[n("disk-full",e.message)];if(e.syscall)return[n("system-error",e.message)];try{let r=t&&
c.join(t,"internal-error.txt");return r&&a(r,`${e.stack}
`),[n("internal-error",r?`${e.message}
Details are in ${r}`:e.message)]}catch{return[n("internal-error",e.message)]}}export{l as a};
