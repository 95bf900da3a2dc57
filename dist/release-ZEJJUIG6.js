import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{b as a,c as b}from"./chunk-PTYS4COJ.js";import"./chunk-G5VH3OP7.js";import"./chunk-OHMO6SVG.js";import"./chunk-Y73QJSKT.js";import"./chunk-YHUVVPLT.js";import"./chunk-4763VCUW.js";export{b as checkAndPublish,a as release};
