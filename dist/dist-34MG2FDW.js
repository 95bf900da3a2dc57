import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{a}from"./chunk-H6TMORAY.js";import"./chunk-4763VCUW.js";export default a();
