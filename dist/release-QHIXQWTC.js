import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{b as a,c as b}from"./chunk-QSLQKDPU.js";import"./chunk-6LNZQQY7.js";import"./chunk-GN3QC7NL.js";import"./chunk-T5GB57JH.js";import"./chunk-VP2GNNC4.js";import"./chunk-7EEMQIHT.js";
import"./chunk-AMAL5T5A.js";import"./chunk-YHUVVPLT.js";import"./chunk-4763VCUW.js";export{b as checkAndPublish,a as release};
