import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{A as w,x as d}from"./chunk-RRXVJ6E6.js";import{M as p,s as f}from"./chunk-QZTZ4WZ5.js";import{d as m}from"./chunk-YHUVVPLT.js";import"./chunk-4763VCUW.js";import u from"node:fs";import o from"node:path";var y=[14,20,26,32,38];function $(t){let e=w(t);if(!e)return;let s=Number(p(e).split(".")[1]);return s>99?void 0:Math.max(8,s+s%2)}function S(t,e){let s=d(t,"auto"),r=Math.max($(t)??14,s==="dzil"?20:8),
n=[r,...y.filter(i=>i>r)].map(i=>`          - { os: ubuntu-latest, perl: "5.${i}" }`),a=(...i)=>{let c=[...e?[`working-directory: ${JSON.stringify(e)}`]:[],...i];return["      - uses: org/dist-build@v\
1",...c.length?["        with:"]:[],...c.map(b=>`          ${b}`)].join(`
`)},l=`name: dist-build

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
${a()}
`,h=`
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
${a("release: github, pause","pause-token: ${{ secrets.PAUSE_TOKEN }}")}
`;return s==="prove"?l:l+h}function g(t,e=t){return u.existsSync(o.join(t,".git"))?t:o.dirname(t)===t?e:g(o.dirname(t),e)}function M(t){let e=g(t),s=m(e,t)??"",r=S(t,s),n=o.join(e,".github","workflows",
`dist-build${s&&`-${s.replace(/[^\w-]+/g,"-")}`}.yml`);if(u.lstatSync(n,{throwIfNoEntry:!1}))throw f("bad-input",`${n} exists, and is left as it is.`,{hint:"Move it away to have a new one written."});
return u.mkdirSync(o.dirname(n),{recursive:!0}),u.writeFileSync(n,r,{flag:"wx"}),`Wrote ${n}
${r.includes("PAUSE_TOKEN")?`Before you push a tag, add the repository secret PAUSE_TOKEN.
`:""}`}export{M as writeWorkflow};
