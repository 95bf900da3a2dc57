import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{a,b,c,d,e}from"./chunk-QE2KYYCS.js";import"./chunk-K7CKI47U.js";import"./chunk-WH7GVVGR.js";import"./chunk-JMBHFBDN.js";import"./chunk-VP2GNNC4.js";import"./chunk-7EEMQIHT.js";
import"./chunk-AMAL5T5A.js";import"./chunk-YHUVVPLT.js";import"./chunk-4763VCUW.js";export{c as errorOf,b as ranBeside,e as rerunSerially,d as unsteady,a as withJobs};
