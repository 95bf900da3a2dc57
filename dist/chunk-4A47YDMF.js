import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{createHash as u}from"node:crypto";import r from"node:fs";import c from"node:path";function h(t,n=()=>!1){let e=[],s=i=>{for(let o of p(c.join(t,i))){let a=i+o.name;n(a)||(o.isDirectory()?s(`${a}\
/`):(o.isFile()||o.isSymbolicLink())&&e.push(a))}};return s(""),e.sort()}function p(t){try{return r.readdirSync(t,{withFileTypes:!0})}catch{return[]}}function m(t){try{return r.realpathSync.native(t)}catch{
return}}function x(t,n,e=c){let s=e.relative(t,n),i=s.split(e.sep);return i[0]===".."||e.isAbsolute(s)?void 0:i.join("/")}function v(t,n){r.mkdirSync(c.dirname(n),{recursive:!0}),r.copyFileSync(t,n,r.
constants.COPYFILE_FICLONE)}function S(t,n){r.mkdirSync(c.dirname(t),{recursive:!0}),r.writeFileSync(t,n)}var F=t=>r.rmSync(t,{recursive:!0,force:!0,maxRetries:3});function k(t){try{let n=r.lstatSync(
t);return`${n.ino} ${n.size} ${n.mtimeMs}`}catch{return}}var f=Buffer.allocUnsafe(256*1024);function*d(t,n=0,e=1/0){let s=r.openSync(t,"r");try{for(let i=n;i<e;){let o=r.readSync(s,f,0,Math.min(f.length,
e-i),i);if(o===0)return;i+=o,yield f.subarray(0,o)}}finally{r.closeSync(s)}}var b=t=>u("sha256").update(t).digest("hex");function w(t){let n=u("sha256");for(let e of d(t))n.update(e);return n.digest("\
hex")}export{h as a,p as b,m as c,x as d,v as e,S as f,F as g,k as h,d as i,b as j,w as k};
