import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{a,b,c,d,e}from"./chunk-CIVZI2ZR.js";import"./chunk-64TNPRL7.js";import"./chunk-HO3BJCF4.js";import"./chunk-H7LB5CJH.js";import"./chunk-FPA723DA.js";import"./chunk-VP2GNNC4.js";
import"./chunk-RYVY2PUT.js";import"./chunk-WQRGYA2N.js";import"./chunk-UZJVG5EJ.js";import"./chunk-H7F6YDSL.js";import"./chunk-YHUVVPLT.js";import"./chunk-4763VCUW.js";export{c as errorOf,b as ranBeside,e as rerunSerially,d as unsteady,a as withJobs};
