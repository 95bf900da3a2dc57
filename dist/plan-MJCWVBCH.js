import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{a,b,c,d,e}from"./chunk-572CMOCJ.js";import"./chunk-TEW7RLC5.js";import"./chunk-ZRC6VSCI.js";import"./chunk-UZJVG5EJ.js";import"./chunk-H7F6YDSL.js";import"./chunk-YHUVVPLT.js";
import"./chunk-4763VCUW.js";export{c as findTags,b as isConfidential,a as isLoopback,e as planRelease,d as requireFullRun};
