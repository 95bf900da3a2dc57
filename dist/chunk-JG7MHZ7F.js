import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{b as n}from"./chunk-Y4R4CM2A.js";import{d as s}from"./chunk-7MA3DTNB.js";var c=8,a=14,u=42;function b(m){let o=n(m),r=o?Number(s(o).split(".")[1]):a,e=r>99?a:Math.max(c,r+r%2),i=Array.from({length:Math.max(0,u-e)/2},(t,l)=>e+2*(l+1));return[...[e,...i].map(t=>({os:"ubuntu-\
latest",perl:`5.${t}`})),...["ubuntu-latest","macos-latest","windows-latest"].map(t=>({os:t,perl:"latest"}))]}export{b as a};
