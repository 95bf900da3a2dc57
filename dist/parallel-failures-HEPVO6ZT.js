import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{a,b,c,d,e}from"./chunk-VAANJFHK.js";import"./chunk-SHJUSBZA.js";import"./chunk-UJD2M5P3.js";import"./chunk-H7LB5CJH.js";import"./chunk-FPA723DA.js";import"./chunk-VP2GNNC4.js";
import"./chunk-ZVOEWDVP.js";import"./chunk-YTPR5P4A.js";import"./chunk-H7F6YDSL.js";import"./chunk-YHUVVPLT.js";import"./chunk-4763VCUW.js";export{c as errorOf,b as ranBeside,e as rerunSerially,d as unsteady,a as withJobs};
