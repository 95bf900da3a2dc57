import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
var i=String.raw`-TRIAL\d*`,a=new RegExp(`${i}$`),c=new RegExp(String.raw`^(?:(?<name>.+)-)?(?<version>v?\d+(?:[._]\d+)*)(?<trial>${i})?$`),T=n=>n.replace(a,""),l=n=>/\d\.\d+_\d/.test(n)||a.test(n),p=(n="\
stable")=>n!=="stable";function u(n){let s=n.flatMap(t=>{let{name:r,version:o,trial:g}=c.exec(t)?.groups??{};return o?{tag:t,name:r,version:o,trial:g}:[]}),e=({trial:t})=>t?Number(t.replace(/\D/g,"")):
Number.MAX_SAFE_INTEGER;return s.sort((t,r)=>e(r)-e(t))}function x(n,s,e,t){let r=`${n}-${s}`;return p(e)&&!l(r)?`${r}${t?.trial??"-TRIAL"}`:r}export{i as a,T as b,l as c,p as d,u as e,x as f};
