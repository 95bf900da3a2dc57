import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{e as a,f as b}from"./chunk-AQ5NASCZ.js";import"./chunk-K7CKI47U.js";import"./chunk-WH7GVVGR.js";import"./chunk-JMBHFBDN.js";import"./chunk-VP2GNNC4.js";import"./chunk-7EEMQIHT.js";
import"./chunk-AMAL5T5A.js";import"./chunk-YHUVVPLT.js";import"./chunk-4763VCUW.js";export{a as lookAt,b as secondLook};
