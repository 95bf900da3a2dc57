import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{f as l}from"./chunk-H7F6YDSL.js";import c from"node:path";function m(t){let e=t==="win32";return{os:t,windows:e,caseless:e||t==="darwin",path:e?c.win32:c.posix}}function g(t,e){if(!e.windows)return{...t};let n={};for(let[r,o]of Object.entries(t)){let i=r.toUpperCase();
n[i]=i==="PATH"?d([...s(n.PATH,e),...s(o,e)],e):o}return n}function s(t,e){let n=(t??"").split(e.path.delimiter).filter(Boolean);return e.windows?n.map(r=>r.replaceAll('"',"")):n}function f(t,e){let n=e.
path.normalize(t).replace(/(?<=.)[\\/]$/,"");return e.caseless?n.toLowerCase():n}function d(t,e){let n=t.map(r=>f(r,e));return t.filter((r,o)=>n.indexOf(f(r,e))===o).join(e.path.delimiter)}function h(t,e,n,r=l){
let o=n.windows?s((e.PATHEXT??".COM;.EXE;.BAT;.CMD").toLowerCase(),n):[""],i=o.some(a=>t.toLowerCase().endsWith(a))?[""]:o;return(n.path.basename(t)===t?s(e.PATH,n):[""]).flatMap(a=>i.map(p=>n.path.resolve(
a,t+p))).filter(r)}function x(t,e,n,r){if(!r.windows||!/\.(bat|cmd)$/i.test(t))return{file:t,args:e,verbatim:!1};let o=[t,...e].map(i=>`"${i.replaceAll('"','""').replaceAll("%",'"^%"')}"`).join(" ");return{
file:n.COMSPEC??"cmd.exe",args:["/d","/s","/c",`"${o}"`],verbatim:!0}}export{m as a,g as b,s as c,f as d,d as e,h as f,x as g};
