import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{e as a,f as b}from"./chunk-ZOJ3B3T3.js";import"./chunk-SHJUSBZA.js";import"./chunk-UJD2M5P3.js";import"./chunk-H7LB5CJH.js";import"./chunk-FPA723DA.js";import"./chunk-VP2GNNC4.js";
import"./chunk-ZVOEWDVP.js";import"./chunk-YTPR5P4A.js";import"./chunk-H7F6YDSL.js";import"./chunk-YHUVVPLT.js";import"./chunk-4763VCUW.js";export{a as lookAt,b as secondLook};
