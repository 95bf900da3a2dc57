import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{b as a,c as b}from"./chunk-UDEXNLDT.js";import"./chunk-YHUVVPLT.js";import"./chunk-4763VCUW.js";export{b as gunzip,a as unpack};
