import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{b as a,c as b}from"./chunk-UV7F4AZS.js";import"./chunk-4A47YDMF.js";import"./chunk-4763VCUW.js";export{b as gunzip,a as unpack};
