import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{a as v}from"./chunk-JG7MHZ7F.js";import{f as b}from"./chunk-AAPWHM5Q.js";import{a as W}from"./chunk-H6TMORAY.js";import"./chunk-26C4VTQB.js";import"./chunk-JWYC3NJA.js";
import{a as g}from"./chunk-TEW7RLC5.js";import"./chunk-Y4R4CM2A.js";import"./chunk-74OTCLHW.js";import"./chunk-PTSOXJUU.js";import"./chunk-AU42R33Z.js";import"./chunk-7MA3DTNB.js";
import"./chunk-ZRC6VSCI.js";import"./chunk-UZJVG5EJ.js";import{s as m}from"./chunk-H7F6YDSL.js";import{d as h}from"./chunk-YHUVVPLT.js";import{c as P}from"./chunk-4763VCUW.js";import f from"node:fs";import j from"node:path";var c=P(W(),1),n=t=>`\${{ ${t} }}`,k={contents:"write","id-token":"write",attestations:"write"},d=`${n("runner.temp")}/tarball`,y=n("secrets.PAUSE_TOKEN");function S(t){let e={name:"dist-build",on:["p\
ush","pull_request"],permissions:{contents:"read"},jobs:t},o=new c.Document(e,{aliasDuplicateObjects:!1}),[,...r]=Object.keys(e),[,...i]=Object.keys(t);return(0,c.visit)(o,{Pair(l,{key:s,value:p},{length:a}){
(0,c.isScalar)(s)&&(s.spaceBefore=(a===2?r:a===4?i:[]).includes(s.value),(s.value==="on"||s.value==="needs")&&Object.assign(p,{flow:!0}))}}),o.toString({lineWidth:0,flowCollectionPadding:!1})}function x({
folder:t,hasTarball:e}){let o={...t&&{"working-directory":t},release:e?"github, pause":"none"};return S({dist:{uses:"org/dist-build/.github/workflows/dist.yml@v1",with:o,...e&&{secrets:{PAUSE_TOKEN:y},
permissions:k}}})}function O({folder:t,hasTarball:e}){let o={uses:"actions/checkout@v5",with:{"persist-credentials":!1}},r=u=>({uses:"shogo82148/actions-setup-perl@v1",with:{"perl-version":u}}),i=u=>({
uses:"org/dist-build@v1",with:{...t&&{"working-directory":t},...u}}),l={name:"tarball",path:d},s={uses:"actions/upload-artifact@v7",with:{...l,overwrite:!0}},p={uses:"actions/download-artifact@v8",with:l},
a=`${d}/*.tar.gz`,w=u=>({[u]:n(`steps.dist.outputs.${u}`)}),$={"runs-on":"ubuntu-latest",outputs:{...w("matrix"),...e&&w("sha256")},steps:[o,r("latest"),{id:"dist",...i({builder:"release","output-dir":d})},
...e?[s]:[]]},E={needs:"build","runs-on":n("matrix.os"),strategy:{"fail-fast":!1,matrix:n("fromJSON(needs.build.outputs.matrix)")},steps:[o,r(n("matrix.perl")),...e?[p]:[],i({...e&&{tarball:a,distcheck:!1},
annotations:"errors"})]},A={if:"github.ref_type == 'tag'",needs:["build","test"],"runs-on":"ubuntu-latest",permissions:k,steps:[p,{name:"Check that these are the bytes that were built","working-direct\
ory":d,env:{SHA256:n("needs.build.outputs.sha256")},run:'echo "$SHA256 " *.tar.gz | sha256sum --check'},{uses:"actions/attest@v4","continue-on-error":n("github.event.repository.private == true"),with:{
"subject-path":a}},i({tarball:a,release:"github, pause","pause-token":y})]};return S({build:$,test:E,...e&&{release:A}})}function z(t,e=!1){let[o=t]=g(t),r=h(o,t)??"",i={folder:r,hasTarball:b(t,"auto")!=="prove"},l=`dist-build${r&&`-${r.replace(/[^\w-]+/g,"-")}`}.yml`,s=j.join(o,".github","workflows",l);if(f.lstatSync(s,
{throwIfNoEntry:!1}))throw m("bad-input",`${s} exists, and is left as it is.`,{hint:"Move it away to have a new one written."});return f.mkdirSync(j.dirname(s),{recursive:!0}),f.writeFileSync(s,(e?O:x)(
i),{flag:"wx"}),[`Wrote ${s}
`,`It tests on Linux from Perl ${v(t)[0]?.perl} to the latest, and on macOS and Windows.
`,i.hasTarball?`Before you push a tag, add the repository secret PAUSE_TOKEN.
`:""].join("")}export{z as writeWorkflow};
