import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{f as o}from"./chunk-UZJVG5EJ.js";import s from"node:fs";function c(t){try{return s.accessSync(t,s.constants.X_OK),s.statSync(t).isFile()}catch{return!1}}var e=(t,n,r)=>o(t,n,r,c),f=(t,n,r)=>e(t,n,r)[0];export{e as a,f as b};
