import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{b as a,c as b}from"./chunk-2GA3KY5O.js";import"./chunk-DRSP2UAY.js";import"./chunk-43G2YPVE.js";import"./chunk-O3HFQEWR.js";import"./chunk-4MDKQIB6.js";import"./chunk-YHUVVPLT.js";
import"./chunk-4763VCUW.js";export{b as checkAndPublish,a as release};
