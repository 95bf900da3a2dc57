import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{b as B}from"./chunk-VP2GNNC4.js";import{a as N,b as W}from"./chunk-7MA3DTNB.js";import{f as E,g as h,l as P,m as k}from"./chunk-H7F6YDSL.js";import{c as R,d as _}from"./chunk-YHUVVPLT.js";import M from"node:path";var L=class{diff(e,t,n={}){let i;typeof n=="function"?(i=n,n={}):"callback"in n&&(i=n.callback);let r=this.castInput(e,n),o=this.castInput(t,n),a=this.removeEmpty(this.tokenize(r,n)),s=this.removeEmpty(
this.tokenize(o,n));return this.diffWithOptionsObj(a,s,n,i)}diffWithOptionsObj(e,t,n,i){var r;let o=l=>{if(l=this.postProcess(l,n),i){setTimeout(function(){i(l)},0);return}else return l},a=t.length,s=e.
length,c=1,f=a+s;n.maxEditLength!=null&&(f=Math.min(f,n.maxEditLength));let d=(r=n.timeout)!==null&&r!==void 0?r:1/0,m=Date.now()+d,p=[{oldPos:-1,lastComponent:void 0}],g=this.extractCommon(p[0],t,e,0,
n);if(p[0].oldPos+1>=s&&g+1>=a)return o(this.buildValues(p[0].lastComponent,t,e));let C=-1/0,$=1/0,T=()=>{for(let l=Math.max(C,-c);l<=Math.min($,c);l+=2){let x,w=p[l-1],b=p[l+1];w&&(p[l-1]=void 0);let y=!1;
if(b){let A=b.oldPos-l;y=b&&0<=A&&A<a}let j=w&&w.oldPos+1<s;if(!y&&!j){p[l]=void 0;continue}if(!j||y&&w.oldPos<b.oldPos?x=this.addToPath(b,!0,!1,0,n):x=this.addToPath(w,!1,!0,1,n),g=this.extractCommon(
x,t,e,l,n),x.oldPos+1>=s&&g+1>=a)return o(this.buildValues(x.lastComponent,t,e))||!0;p[l]=x,x.oldPos+1>=s&&($=Math.min($,l-1)),g+1>=a&&(C=Math.max(C,l+1))}c++};if(i)(function l(){setTimeout(function(){
if(c>f||Date.now()>m)return i(void 0);T()||l()},0)})();else for(;c<=f&&Date.now()<=m;){let l=T();if(l)return l}}addToPath(e,t,n,i,r){let o=e.lastComponent;return o&&!r.oneChangePerToken&&o.added===t&&
o.removed===n?{oldPos:e.oldPos+i,lastComponent:{count:o.count+1,added:t,removed:n,previousComponent:o.previousComponent}}:{oldPos:e.oldPos+i,lastComponent:{count:1,added:t,removed:n,previousComponent:o}}}extractCommon(e,t,n,i,r){
let o=t.length,a=n.length,s=e.oldPos,c=s-i,f=0;for(;c+1<o&&s+1<a&&this.equals(n[s+1],t[c+1],r);)c++,s++,f++,r.oneChangePerToken&&(e.lastComponent={count:1,previousComponent:e.lastComponent,added:!1,removed:!1});
return f&&!r.oneChangePerToken&&(e.lastComponent={count:f,previousComponent:e.lastComponent,added:!1,removed:!1}),e.oldPos=s,c}equals(e,t,n){return n.comparator?n.comparator(e,t):e===t||!!n.ignoreCase&&
e.toLowerCase()===t.toLowerCase()}removeEmpty(e){let t=[];for(let n=0;n<e.length;n++)e[n]&&t.push(e[n]);return t}castInput(e,t){return e}tokenize(e,t){return Array.from(e)}join(e){return e.join("")}postProcess(e,t){
return e}get useLongestToken(){return!1}buildValues(e,t,n){let i=[],r;for(;e;)i.push(e),r=e.previousComponent,delete e.previousComponent,e=r;i.reverse();let o=i.length,a=0,s=0,c=0;for(;a<o;a++){let f=i[a];
if(f.removed)f.value=this.join(n.slice(c,c+f.count)),c+=f.count;else{if(!f.added&&this.useLongestToken){let d=t.slice(s,s+f.count);d=d.map(function(m,p){let g=n[c+p];return g.length>m.length?g:m}),f.value=
this.join(d)}else f.value=this.join(t.slice(s,s+f.count));s+=f.count,f.added||(c+=f.count)}}return i}};var D=class extends L{tokenize(e){return e.slice()}join(e){return e}removeEmpty(e){return e}},F=new D;function I(u,e,t){return F.diff(u,e,t)}function z(u,e,t){if(u===e||!e)return{line:t,exact:!0};let[n=[],i=[]]=[u,e].map(c=>c.split(`
`).map(f=>f.trim())),r=c=>Math.max(1,Math.min(c,n.length)),[o,a,s]=[0,0,0];for(let{added:c,removed:f,count:d}of I(n,i,{timeout:2e3})??[]){if(!f&&t<=a+d){let m=t-a;return c?{line:r(o-s+Math.min(m,s)),exact:!1}:
{line:o+m,exact:!0}}c||(o+=d),f||(a+=d),s=f?d:0}return{line:r(t),exact:!1}}function V(u,e,t){let i=e.split(`
`).slice(0,t).findLast(s=>/^XS\w*\(XS_/.test(s))??"",r=s=>{let c=/^(?:[\w *]*[ *])?(\w+)\s*\(/.exec(s)?.[1];return c!==void 0&&!s.startsWith(" ")&&i.includes(`_${c})`)},o=u.split(`
`),a=o.findIndex(s=>/^MODULE\s*=/.test(s));return o.findIndex((s,c)=>c>a&&r(s))+1||void 0}var X="lib|perl5?|perl-base|(?:site|vendor|core)_perl",q=String.raw`5[\d.]+|\w+-\w+[\w-]*`,Y=new RegExp(String.raw`^(?:\w:)?[\\/].*[\\/](?:${X})[\\/](?:(?:${q})[\\/])*`),J=/(?<![\w/\\.-])(?:\.[\\/])?blib[\\/](?:lib|arch|script|bin)[\\/][\w/\\.-]*\w/g,
Z=/^\s*(?:got|expected|\$got\S*|\$expected\S*)\s*[:=]/,G=u=>u.replace(Y,"");function H(u,e,t){let n=[...new Set(e)].sort((o,a)=>a.length-o.length),i=new RegExp(`(?:${n.map(P).join("|")})[\\\\/]`,"g");
function r(o){let a=B(o).slice(0,20).reduce((s,{file:c,line:f})=>{let d=t(c,f),m=d?.line?`${d.file} line ${d.line}`:`${G(c)} line ${f}`;return s.replaceAll(`at ${c} line ${f}`,()=>`at ${m}`)},o);return Z.
test(o)?a:a.replace(i,"").replace(J,s=>t(s)?.file??s)}return u.split(`
`).map(r).join(`
`)}var{basename:v,join:K}=M.posix,O=/^(?:.*\/)?blib\/(?:lib|arch|script|bin)\/(?:auto\/share\/dist\/[^/]+\/)?/,S=/^(t|xt|inc|examples?|eg)\//;function Q(u,e){let[t=[],n=[]]=[u,e].map(r=>r.split("/").reverse()),
i=t.findIndex((r,o)=>r!==n[o]);return i<0?t.length:i}var U=class u{constructor(e,t,n){this.checkout=e;this.builtIn=t;this.platform=n;this.roots=[t,e.dir].flatMap(i=>[i,R(i)??i]);for(let i of e.files){
let r=this.fold(v(i));this.byName.get(r)?.push(i)||this.byName.set(r,[i])}}checkout;builtIn;platform;roots;byName=new Map;located=new Map;locate(e,t,n=""){let i=`${n}\0${e}\0${t}`;return this.located.
has(i)||this.located.set(i,this.search(e,t,n)),this.located.get(i)}plain(e,t=""){return H(e,this.roots,(n,i)=>this.locate(n,i,t))}forCopy(e){return new u(this.checkout,e,this.platform)}textOf(e){return h(
this.checkout.dir,e)}moduleFile(e){return this.sourceOf(`blib/lib/${N(e)}`,!1)}has(e){return this.listed(e)!==void 0}findText(e,t){for(let n of t){let i=k(h(this.checkout.dir,n),r=>e.test(r)&&!/^\s*#/.
test(r));if(i)return{file:n,line:i}}}useOf(e,t){let n=e.split(/[\\/]/).slice(-6),i=n.map((a,s)=>W(n.slice(s).join("/"))).filter(a=>/^[\w:]+$/.test(a));if(!e.endsWith(".pm")||i.length===0)return;i.includes(
"DynaLoader")&&i.push("XSLoader");let r=`(?<![\\w:])(${i.join("|")})`,o=[...t?[t]:[],...this.filesLike(/\.pm$/)];return this.findText(new RegExp(`${r}(->|::\\w+\\s*[(;])`),o)??this.findText(new RegExp(
`${r}\\b`),o)}whereSaid(e,t){let n=e.trim().split(`
`).at(-1)?.slice(0,200)??"";if(!(!t||n.length<4))return this.findText(new RegExp(`['"{(]${P(n)}(\\\\n|['"})])`),[t])}moduleLoadedAt({file:e="",line:t=0}){let n=h(this.checkout.dir,e).split(`
`)[t-1]??"",i=/\b(?:use|require)(?:_ok)?[\s('"]+([A-Z][\w:]*)/.exec(n)?.[1];return i&&this.moduleFile(i)}useInC(e){let t=this.filesLike(/\.(xs|c|cc|cpp|h)$/).filter(n=>v(n)!=="ppport.h");return this.findText(
new RegExp(`\\b${P(e)}\\b`),t)}filesLike(e){return this.checkout.files.filter(t=>e.test(t)&&!S.test(t))}fold(e){return this.platform.caseless?e.toLowerCase():e}listed(e){return this.byName.get(this.fold(
v(e)))?.find(t=>this.fold(t)===this.fold(e))}search(e,t,n){if(e.includes("\0"))return;let i=this.platform.path,r=i.resolve(this.builtIn,n,e),o=[r,R(r)??r],[a]=o.flatMap(d=>this.roots.flatMap(m=>_(m,d,
i)||[]));if(!a)return;let s=()=>h(this.builtIn,a),c=this.sourceOf(a,!i.isAbsolute(e));if(c)return{file:c,line:t&&z(h(this.checkout.dir,c),s(),t).line};let f=/\.(c|cc|cpp)$/.test(a)&&this.sourceOf(a.replace(
/\.\w+$/,".xs"),!0);return f?{file:f,line:t&&V(h(this.checkout.dir,f),s(),t)}:this.generatorOf(a,t&&s().split(`
`)[t-1]?.trim())??this.unlisted(a,t)}sourceOf(e,t){let n=this.listed(e);if(n)return n;let i=e.replace(O,""),r=this.byName.get(this.fold(v(e)))??[];if(i===e)return t&&!E(M.join(this.builtIn,e))?r.find(
m=>m.endsWith(`/${e}`)):void 0;let o=this.listed(`lib/${i}`);if(o)return o;let a=h(this.builtIn,e),s=d=>h(this.checkout.dir,d)===a,c=r.filter(d=>s(d)||!(S.test(d)||d.startsWith("lib/"))),f=d=>Q(d,i)+(s(
d)?100:0)-(S.test(d)?50:0);return c.sort((d,m)=>f(m)-f(d))[0]}generatorOf(e,t){let n=v(e),r=[`${n}.PL`,`${n.replace(/\.(\w+)$/,"_$1")}.PL`,n.replace(/\.\w+$/,".PL")].flatMap(s=>this.byName.get(this.fold(
s))??[]),o=this.filesLike(/(?<!Makefile|Build)\.PL$/),a=s=>t?this.findText(new RegExp(P(t)),s):void 0;return a(r)??(r[0]?{file:r[0]}:a(o))}unlisted(e,t){let n=O.test(e)?K("lib",e.replace(O,"")):e;return/^(lib|x?t|bin|script)\//.
test(n)&&E(M.join(this.checkout.dir,n))?{file:n,line:t}:void 0}};export{G as a,U as b};
