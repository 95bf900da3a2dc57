import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
var r=class extends Error{},s=class extends Error{constructor(t,e){super(t);this.hint=e}hint};export{r as a,s as b};
