import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{createHash as u}from"node:crypto";import e from"node:fs";import c from"node:path";function h(t,n=()=>!1){let r=[],s=i=>{for(let o of l(c.join(t,i))){let a=i+o.name;n(a)||(o.isDirectory()?s(`${a}\
/`):(o.isFile()||o.isSymbolicLink())&&r.push(a))}};return s(""),r.sort()}function l(t){try{return e.readdirSync(t,{withFileTypes:!0})}catch{return[]}}function m(t){try{return e.realpathSync.native(t)}catch{
return}}function x(t,n,r=c){let s=r.relative(t,n),i=s.split(r.sep);return i[0]===".."||r.isAbsolute(s)?void 0:i.join("/")}function v(t,n){e.mkdirSync(c.dirname(n),{recursive:!0}),e.copyFileSync(t,n,e.
constants.COPYFILE_FICLONE)}function S(t,n){e.mkdirSync(c.dirname(t),{recursive:!0}),e.writeFileSync(t,n)}function b(t){try{let{blocks:n,bavail:r,bfree:s,bsize:i}=e.statfsSync(t);return n>0&&(process.
getuid?.()===0?s:r)*i<64*1024}catch{return!1}}var F=t=>e.rmSync(t,{recursive:!0,force:!0,maxRetries:3});function k(t){try{let n=e.lstatSync(t);return`${n.ino} ${n.size} ${n.mtimeMs}`}catch{return}}var f=Buffer.
allocUnsafe(256*1024);function*p(t,n=0,r=1/0){let s=e.openSync(t,"r");try{for(let i=n;i<r;){let o=e.readSync(s,f,0,Math.min(f.length,r-i),i);if(o===0)return;i+=o,yield f.subarray(0,o)}}finally{e.closeSync(
s)}}var w=t=>u("sha256").update(t).digest("hex");function O(t){let n=u("sha256");for(let r of p(t))n.update(r);return n.digest("hex")}export{h as a,l as b,m as c,x as d,v as e,S as f,b as g,F as h,k as i,p as j,w as k,O as l};
