import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{b as a,c as b}from"./chunk-UIHBICPZ.js";import"./chunk-FNDMOZLP.js";import"./chunk-572CMOCJ.js";import"./chunk-PHXS3TZ5.js";import"./chunk-VP2GNNC4.js";import"./chunk-TEW7RLC5.js";
import"./chunk-DB3AGUO3.js";import"./chunk-GKRPYU2Y.js";import"./chunk-AU42R33Z.js";import"./chunk-7MA3DTNB.js";import"./chunk-ZRC6VSCI.js";import"./chunk-UZJVG5EJ.js";
import"./chunk-H7F6YDSL.js";import"./chunk-YHUVVPLT.js";import"./chunk-4763VCUW.js";export{b as checkAndPublish,a as release};
