import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{b as l,d}from"./chunk-67UWQICU.js";import{b as a}from"./chunk-5QQFEJUV.js";import"./chunk-NUB5ZDIH.js";import"./chunk-4763VCUW.js";var m=[["dist-build","configure, build, test and check the distribution"],["dist-build t/sum.t","build what changed, and run only this test"],["dist-build --no-distcheck","run all the tests, and make \
no tarball"],["dist-build --output-dir out","keep the tarball and the reports in out/"],["dist-build clean","remove what the runs made"],["dist-build init","write a GitHub workflow"]],u={Testing:["tes\
t","tests","test-jobs","author-tests","coverage","second-look"],Building:["working-directory","perl","builder","configure-args","jobs","require-commands","install","timeout"],Prerequisites:["prereqs",
"extra-modules","prereq-versions","history-url","contained","install-base","installer","installer-version","installer-url","mirror","cache","cache-key"],"The tarball":["distcheck","portability","depen\
dents","tarball"],Releasing:["release","dry-run","pause-url"],Output:["verbose","json","output-dir","fail-on","ignore","annotations"],Other:[]},c=(n,s)=>`  ${n}
${s.replaceAll("`","").replace(/(.{1,72})(?: |$)/g,`      $1
`)}`;function y(){let n=new Map;for(let[t,{toggle:e,value:i,about:r,fallback:f,shownDefault:o=f}]of d){let h=e?`--${t}, --no-${t}`:`--${t} ${i}`;n.set(t,c(h,o?`${r} Default: ${o}`:r))}for(let[t,e]of Object.
entries(l))n.set(t,c(`--${t}`,e));let s=new Set(Object.values(u).flat()),b=[...n.keys()].filter(t=>!s.has(t)),p=Object.entries(u).map(([t,e])=>`
${t}:
${(e.length?e:b).map(i=>n.get(i)).join("")}`),g=a.flatMap(([,{variable:t}])=>t??[]);return[`Usage: dist-build [DIR | TEST...] [options]
       dist-build clean [DIR]
       dist-build init [DIR]
`,`
Examples, from any folder of a Perl distribution:
`,...m.map(([t,e])=>`  ${t.padEnd(29)}${e}
`),...p,`
Secrets come from ${g.join(", ")}.
`,`Exit codes: 0 passed, 1 the distribution failed, 2 bad usage or a broken
machine, 130 cancelled.
`].join("")}export{m as EXAMPLES,y as helpText};
