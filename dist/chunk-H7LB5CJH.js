import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
var r=({counts:e,wait:t,tapErrors:n,bailOut:s})=>e.failed>0||!!t||n.length>0||s!==void 0,i=({wait:e,bailOut:t})=>e===void 0&&t===void 0,o=e=>r(e)||i(e);export{r as a,i as b,o as c};
