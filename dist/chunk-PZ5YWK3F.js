import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{C as P,f as b,g as A,h as C,j as g,k as h,o as M,u as E,w as S}from"./chunk-A4YARHJY.js";import{e as R,f as j}from"./chunk-DB3AGUO3.js";import{c as O}from"./chunk-AU42R33Z.js";
import{o as I}from"./chunk-7MA3DTNB.js";import{e as q,g as $,i as T,r as k,s as y}from"./chunk-H7F6YDSL.js";import{m as v}from"./chunk-YHUVVPLT.js";var U="ExtUtils::(MakeMaker|MM|Install|Manifest|ParseXS|Typemaps|CBuilder|Command)|Module::(Build|Install)",D="Test::Harness|TAP::(Harness|Parser)|App::Prove",V="(Parse::)?CPAN::Meta|Module::(Metadata\
|CoreList)",_=new RegExp(`^(${U}|${D}|${V}|version|perl)(::|$)`),N=({range:e})=>/(^|, )(>=?|==) /.test(e);function Z(e,n,r){let i=e.prereqs.filter(({phase:s})=>["build","test","runtime"].includes(s)),
o=P({...e,prereqs:i},{...n,extraModules:[]}).filter(({module:s})=>!_.test(s)&&!r(s)),t=new Map(P(e,n).map(({module:s,range:l})=>[s,l]));return{bounded:o.filter(N).map(s=>({...s,range:t.get(s.module)??
s.range})),unbounded:o.filter(s=>!N(s))}}function ee(e,n){let r=new Map,i=[];for(let[o,t]of e.entries()){let s=n[o]??[],l=h(s[0]?.release??""),c=r.get(l),a=s.flatMap(({module:f,version:p,release:d})=>{
let x=c?.candidates.find(w=>w.release===d);return c&&!x?[]:{release:d,versions:{...x?.versions,[f]:p}}});a.length===0?i.push(t):r.set(l,{requirements:c?[...c.requirements,t]:[t],candidates:a})}return{
groups:[...r.values()],strays:i}}var te=({versions:e},n=Object.keys(e)[0]??"")=>`${n} ${e[n]}`;import H from"node:path";var G=["ExtUtils::MakeMaker","File::Temp","Test::Harness","Test::More"],z=(e,{config:n})=>M(e,[n.archlibexp??"",n.privlibexp??""])!==void 0;async function B(e,{search:n,releases:r}){let i=e.flatMap(({
release:a,versions:f})=>Object.entries(f).map(([p,d])=>({release:a,module:p,range:`== ${d}`}))),o=i.map(({module:a})=>[a]),t=o.length?await I(n,"loads",o):[],s=i.map((a,f)=>({...a,file:t[f]?.[0]??""})),
l=await R(n,s),c=s.map((a,f)=>({...a,...l[f],inPrefix:a.file!==""&&v(n.prefix,H.resolve(a.file))!==void 0}));return e.map(({release:a})=>{let f=r.some(p=>h(p)===h(a)&&p!==g(a));return c.find(p=>p.release===
a&&(f||!p.satisfied||!p.inPrefix))})}async function F(e,{search:n}){let r=e.map(o=>[o,"load"]),i=await I(n,"loads",r).catch(()=>[["","It crashes Perl."]]);return n.signal.throwIfAborted(),i.find(([,o])=>o)?.[1]?.
split(`
`,1)[0]?.replace(/ \(@INC .*/,"")}async function de(e,{requirements:n},r,i){let{release:o}=e,{settings:t,prefix:s}=r,[l]=n,c=Object.keys(e.versions),a=c.some(d=>z(d,t.perl)),f=(d,x)=>({candidate:e,kind:d,
why:x});if(!r.releases.includes(g(o))||(await B([e],r))[0]){let d=await S(o,t).then(()=>{},u=>{if(u instanceof b&&u.isAbsent)return f("absent",u.message);throw u instanceof b?y("mirror-unreachable",u.
message,l.place):u});if(d)return d;i.log(`Installing ${g(o)}`);let x={release:o,missing:[{...l,chain:[]}],apart:a},[w]=await r.installRelease(x,i);if(w?.code==="mirror-unreachable")throw new k([w]);if(w)
return f(w.code==="perl-too-old"?"too-new":"broken",w.message);let[m]=await B([e],r);if(m?.file&&!m.inPrefix&&M(m.module,r.search.folders)!==H.normalize(m.file)){let u=`${g(o)} is installed in ${s.path}\
, but Perl loads ${m.file} in its place.`;throw y("oldest-displaced",u,l.place)}if(m)return f("broken",`After its install, Perl finds ${m.module} ${m.version||"nowhere"}.`)}let p=await F([...c,...a?G:
[]],r);return p===void 0?void 0:f("broken",`It installs, but does not load: ${p}`)}var L="https://cpanmetadb.plackperl.org";function Y({options:e}){if(e.historyUrl||!e.mirror)return e.historyUrl??L;throw y("bad-input","prereq-versions is oldest and mirror is set, so history-url must\
 be given too.",{hint:`A mirror lists only the newest releases. Set history-url to ${L}, or to a server like it.`})}var X=({version:e,release:n})=>/^v?\d[\d.]*$/.test(e)&&h(n)!=="perl"&&!O(g(n));function J(e,n){
let r=e.split(`
`).filter(t=>t.trim()),[i]=r;if(!i)return"is empty";if(!r.some(t=>t.split(/\s/,1)[0]===n))return/^\s*</.test(i)?"is an HTML page":`starts with "${T(i,60)}"`;let o=r.flatMap(t=>E(t)??[]).filter(t=>t.module===
n);return[...new Map(o.filter(X).map(t=>[t.release,t])).values()]}async function K({module:e,place:n},r){let i=`${Y(r)}/v1.0/history/${e}`,o=t=>y("history-unreadable",`The releases of ${e} are not kno\
wn: ${t}`,n);try{let t=await C(i,r),s=$(t),l=!s&&(q(t)??0)>3?"is too large":J(s,e);if(typeof l!="string")return l;throw o(`the history at ${A(i)} ${l}.`)}catch(t){if(!(t instanceof b))throw t;if(t.isAbsent)
return[];throw o(t.message)}}async function Re(e,n){let r=[];for(let t of e)for(let s of await K(t,n))r.push({...s,range:t.range});let i=await R(n,r),o=await j(n,r.filter((t,s)=>i[s]?.satisfied));return e.
map(({module:t})=>o.filter(s=>s.module===t))}async function Me(e,n){let r=[...e],i;for(let o=0;r.length>0;){let t=2**Math.max(0,o-4+1),s=i===void 0?Math.min(t,r.length)-1:r.length-1>>1,l=r[s],c=await n(l);c==="accepted"&&(i=l),c==="rejected"&&o++,
r=[...c==="rejected"?[]:r.slice(0,s),...c==="accepted"?[]:r.slice(s+1)]}return i}export{Z as a,ee as b,te as c,z as d,B as e,de as f,Y as g,Re as h,Me as i};
