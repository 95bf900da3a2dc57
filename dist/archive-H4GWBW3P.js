import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{c as a,d as b}from"./chunk-OMNWPFG7.js";import"./chunk-YHUVVPLT.js";import"./chunk-4763VCUW.js";export{b as gunzip,a as unpack};
