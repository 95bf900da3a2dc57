import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{n as g,o as h,s as w}from"./chunk-UOB4MKHD.js";import{d,m as c}from"./chunk-VZVEBSYC.js";import{a as m,d as f}from"./chunk-7XRMIKYL.js";import"./chunk-4763VCUW.js";import u from"node:fs";import a from"node:path";var S=[14,20,26,32,38],v=/(?:MIN_PERL_VERSION|perl_version|\bperl)['"}]*[\s(]*(?:=>?|,|:)?\s*['"]?(?:>=\s*)?(v?5\.[\d._]+)/,x=/^\s*(?:use|require)\s+(v?5\.[\d._]+)/m;function E(e){let s=["Makefile.PL",
"Build.PL","cpanfile","dist.ini","META.json","META.yml"].map(t=>c(e,t).replace(/^\s*[#;].*/gm,"")),r=()=>m(a.join(e,"lib")).filter(t=>t.endsWith(".pm")).map(t=>c(e,"lib",t).replace(/^=[a-z][\s\S]*?(^=cut|$(?![\s\S]))/gm,
"")),o=s.map(t=>v.exec(t)?.[1]).find(Boolean),n=o?[o]:[...s,...r()].flatMap(t=>x.exec(t)?.[1]??[]);if(n.length===0)return;let i=Number(h(Math.max(...n.map(g))).split(".")[1]);return i>99?void 0:Math.max(
8,i+i%2)}function M(e,s){let r=w(e,"auto"),o=Math.max(E(e)??14,r==="dzil"?20:8),n=[o,...S.filter(l=>l>o)].map(l=>`          - { os: ubuntu-latest, perl: "5.${l}" }`),i=(...l)=>{let p=[...s?[`working-d\
irectory: ${JSON.stringify(s)}`]:[],...l];return["      - uses: org/dist-build@v1",...p.length?["        with:"]:[],...p.map($=>`          ${$}`)].join(`
`)},t=`name: dist-build

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    runs-on: \${{ matrix.os }}
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        perl: [latest]
        include:
${n.join(`
`)}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: shogo82148/actions-setup-perl@v1
        with:
          perl-version: \${{ matrix.perl }}
${i()}
`,y=`
  release:
    if: github.ref_type == 'tag'
    needs: test
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
${i("release: github, pause","pause-token: ${{ secrets.PAUSE_TOKEN }}")}
`;return r==="prove"?t:t+y}function b(e,s=e){return u.existsSync(a.join(e,".git"))?e:a.dirname(e)===e?s:b(a.dirname(e),s)}function R(e){let s=b(e),r=f(s,e)??"",o=M(e,r),n=a.join(s,".github","workflows",
`dist-build${r&&`-${r.replace(/[^\w-]+/g,"-")}`}.yml`);if(u.lstatSync(n,{throwIfNoEntry:!1}))throw d("bad-input",`${n} exists, and is left as it is.`,{hint:"Move it away to have a new one written."});
return u.mkdirSync(a.dirname(n),{recursive:!0}),u.writeFileSync(n,o,{flag:"wx"}),`Wrote ${n}
${o.includes("PAUSE_TOKEN")?`Before you push a tag, add the repository secret PAUSE_TOKEN.
`:""}`}export{R as writeWorkflow};
