import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{a as t,b as o,d as n,e as s,s as m}from"./chunk-H7F6YDSL.js";import c from"node:fs";import f from"node:path";function g(r,e){let i=s(f.join(r,e));if(i!==void 0){if(i>t.controlFileBytes){let d=`${e} is ${o(i)}; the limit is ${o(t.controlFileBytes)}.`;throw m("limit-exceeded",d,{file:e})}return n(c.readFileSync(
f.join(r,e)))}}export{g as a};
