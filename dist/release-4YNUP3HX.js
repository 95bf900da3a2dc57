import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{b as a,c as b}from"./chunk-YKAWWEXP.js";import"./chunk-NVVHY43C.js";import"./chunk-I7C5TCH2.js";import"./chunk-V3CUCNY2.js";import"./chunk-GKRPYU2Y.js";import"./chunk-SWOG6G3J.js";
import"./chunk-WT2KASVE.js";import"./chunk-VP2GNNC4.js";import"./chunk-YTPR5P4A.js";import"./chunk-H7F6YDSL.js";import"./chunk-YHUVVPLT.js";import"./chunk-4763VCUW.js";export{b as checkAndPublish,a as release};
