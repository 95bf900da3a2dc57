import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{b as a,c as b}from"./chunk-HBFA4FFO.js";import"./chunk-IHVL4TJM.js";import"./chunk-JKA75CPF.js";import"./chunk-JT2WWDO5.js";import"./chunk-YHUVVPLT.js";import"./chunk-4763VCUW.js";export{b as checkAndPublish,a as release};
