import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{b as u}from"./chunk-VP2GNNC4.js";import{m as g,n as w}from"./chunk-74OTCLHW.js";import{b as p}from"./chunk-7MA3DTNB.js";import{q as f}from"./chunk-H7F6YDSL.js";function A(r,d){let o=r.slice(-400).join(`
`),a=r.slice(-20).flatMap(u).map(({file:e,line:l})=>d.locate(e,l)).find(Boolean),i=e=>[...o.matchAll(e)].at(-1)??[],[,t]=i(/Can't locate (\S+\.pm) in @INC/g),[,m]=i(/Base class package "([\w:]+)" is empty/g),
[,n,c=""]=i(/([\w:]+) version (\S+) required--this is only/g),s=[];if(o.includes("MakeMaker FATAL: prerequisites not found")){let e=o.slice(o.lastIndexOf("MakeMaker FATAL"));for(let[,l="",_="0"]of e.matchAll(
/^ +([\w:]+) (?:not installed|(.+))$/gm))s.push({module:l,range:_})}else n?s.push({module:n,range:c,place:a}):(t??m)&&s.push({module:t?p(t):m??"",range:"0",place:a});return s.filter(({module:e})=>g(e)).
map(e=>({...e,range:w(e.range)?e.range:"0"}))}var h=String.raw`Unknown function is found at|Can(?:no|')t find a method|The '\w+' method does not exist`,M=String.raw`Bareword "\w+" not allowed|String found where operator expected|Undefined subroutine &main::|syntax error`,
k=new RegExp(`${h}|${M}`),x={readme_markdown_from:"ReadmeMarkdownFromPod",readme_markdown_from_pod:"ReadmeMarkdownFromPod",readme_from:"ReadmeFromPod",githubmeta:"GithubMeta",auto_set_repository:"Repo\
sitory",recursive_author_tests:"AuthorTests",cpanfile:"CPANfile",use_test_base:"TestBase",use_ppport:"XSUtil",use_xshelper:"XSUtil",cc_warnings:"XSUtil",cc_src_paths:"XSUtil",catalyst:"Catalyst"};function I(r,d,o){
if(!/\binc::Module::Install\b/.test(r))return;let a=r.split(`
`);for(let i of d.filter(t=>k.test(t))){let t=u(i).find(({file:e})=>e.endsWith("Makefile.PL"))?.line,n=/(?:Bareword "|&main::|method '|The '|near ")(\w+)/.exec(i)?.[1]??/^\s*([a-z]\w+)/.exec(a[(t??0)-
1]??"")?.[1];if(!n||/^(my|our|use|if|for|foreach|sub|print|else)$/.test(n)||o(n))continue;let c=x[n]??n.replace(/(?:^|_)(\w)/g,(e,l)=>l.toUpperCase()),s=`No installed Module::Install plugin has the co\
mmand ${n}. It is probably from Module::Install::${c}.`;return f("missing-plugin",s,{file:"Makefile.PL",line:t??(a.findIndex(e=>e.includes(n))+1||void 0)})}}export{A as a,I as b};
