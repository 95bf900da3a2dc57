import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{b as V,c as ze}from"./chunk-WH7GVVGR.js";import{a as Ge,c as Ye}from"./chunk-JMBHFBDN.js";import{a as Z,b as P,c as oe,d as ae,e as H,f as Xe}from"./chunk-VP2GNNC4.js";import{
c as z,e as X,h as re,s as M,t as be}from"./chunk-7EEMQIHT.js";import{a as Y,f as D,g as pe,j as U,k as Ue,l as C,m as ye,n as v,q as h,r as He,t as S,u as B,v as qe}from"./chunk-AMAL5T5A.js";
import{a as We,b as se,c as F,d as R,e as me,h as ge,i as he,k as Ke}from"./chunk-YHUVVPLT.js";var Q=({counts:e,wait:t,tapErrors:n,bailOut:i})=>e.failed>0||!!t||n.length>0||i!==void 0,le=({wait:e,bailOut:t})=>e===void 0&&t===void 0,Ve=e=>Q(e)||le(e);var A=({file:e=""})=>/^x?t\/|\.t$|^test\.pl$/.test(e),jt=/^\(eval \d+\)|\(defined at |^\(unknown\)/,Dt=/::_*(throw|raise|croak|confess|die|fatal|error|fail|bail|panic|abort|assert)(_\w+)?$/i;function ke(e,t){
let n=e;for(let i of t.slice(0,t.indexOf(e)).reverse()){if(i.after<e.after-1)break;let[s,o]=[n.stack[0],i.stack[0]],r=i.text.trim();if(!r||s?.file===o?.file&&s?.line===o?.line)continue;let a=n.text.includes(
r)&&!jt.test(s?.file??"");(n.text.startsWith(r)||a)&&(n=i)}return n}function ce(e,t=""){let n=e.filter(({place:r})=>r),[i]=P(t).filter(({file:r})=>n.some(a=>a.file===r)),s=n.findIndex(({file:r,line:a})=>r===
i?.file&&a===i.line),o=n.slice(Math.max(0,s));return o.find(({sub:r,isOfException:a})=>!a&&!Dt.test(r))??o[0]}var Ze=6;function q(e){let t=e.flatMap(({place:i,sub:s},o)=>{let r=s==="(eval)"?e.slice(o).
find(l=>l.sub!=="(eval)")?.sub:s,a=r&&!/^\(|::(BEGIN|__ANON__)/.test(r)?`in ${r}, `:"";return i?`  ${a}at ${i.file} line ${i.line}`:[]}),n=[...new Set(t)].filter((i,s,o)=>s===0||!o[s-1]?.endsWith(i.trim()));
return n.length<=Ze?n:[...n.slice(0,Ze-2),"  \u2026",...n.slice(-1)]}var Ut=/^\s.* called at .* line \d+|^(Compilation failed in require|BEGIN failed--|Trace begun at|\s+\.\.\.propagated)/;function Te({
text:e,type:t,contents:n},{sources:i,folder:s}){if(t&&/^([\w:]+=)?[A-Z]+\(0x[\da-f]+\)$|^$/.test(e))return i.plain(`Died with ${/^[A-Z]+$/.test(t)?"":`the ${t} object `}${n}`,s);let o=e.trimEnd().split(
`
`),r=o.findIndex((c,d)=>d>0&&Ut.test(c)),a=o.slice(0,Math.min(12,r<0?o.length:r)).join(`
`),l=Xe(a);return i.plain(t?`${l}
(A ${t} object.)`:l,s)}function de(e,t){let{text:n,stack:i}=ke(e,t.thrown),s=ce(i,n),[o]=s&&s===i[0]?P(n):[],r=o&&o.file===s?.file&&t.sources.locate(o.file,o.line,t.folder),a=q(i),l=Te(e,t),c=a.length===
1&&l.includes(`line ${s?.place?.line}`);return{place:r||s?.place,message:[l,...c?[]:a].join(`
`)}}var Ht=/^(?:.*[\\/-])?(?:g?cc|clang|cl|[cg]\+\+)(?:-\d+)?(?:\.exe)?$/,qt=[/^Can't exec "([^"]+)": No such file/m,/^(?:[\w/.[\]]+: (?:(?:line )?\d+: )?)([^\s:]+): (?:[Cc]ommand )?not found/m,/^\w*make(?:\[\d+\])?: ([^\s:]+): No such file or directory/m,
/^\w*make(?:\[\d+\])?: exec\(([^\s)]+)\)/m,/^'([^']+)' is not recognized as an internal or external command/m],Ee=e=>qt.map(t=>t.exec(e)?.[1]).find(Boolean),Wt=/No space left on device|Disk quota exceeded|not enough space on the disk/,
W=e=>new RegExp(Z(e),"m"),Kt=[["disk-full",Wt],["xs-version-mismatch",/object version \S+ does not match (?:bootstrap parameter|\$)/],["perl-api-mismatch",W(String.raw`
      Perl API version \S+ of \S+ does not match
      loadable library and perl binaries are mismatched
      undefined symbol: (?:Perl|PL)_`)],["missing-perl-headers",W(String.raw`
      (?:No rule to make target|know how to make) .{0,300}CORE[\\/]config\.h
      \b(?:EXTERN|perl)\.h(?:' file not found|'?: No such file)
      Unable to locate installed Perl libraries`)],["missing-c-header",/\.h(?:pp)?(?:' file not found|'?: No such file| (?:was )?not found)|Can't link\/include/],["missing-c-library",W(String.raw`
      cannot find -l|library (?:'\S+' )?not found(?: for -l|$)
      LNK1181|LNK1104
      \.so[\d.]*: cannot open shared object`)],["link-error",/undefined symbol: |Symbol not found: /],["no-compiler",/no compiler detected to compile/],["prefix-conflict",/Only one of PREFIX or INSTALL_BASE/],
["permission-denied",W(String.raw`
      Can't create '.*\n?Do not have write permissions
      Do not have write permissions on
      (?:mkdir|install).{0,300}Permission denied`)],["clock-skew",W(String.raw`
      Makefile out-of-date with respect to|Makefile has been rebuilt
      Makefile(?:\.PL)?' has modification time .{1,40} in the future`)],["wrong-make",W(String.raw`
      \*\*\* missing separator
      fatal error U10(?:00|01|33|34|35|36)
      dmake.{0,200}Expecting macro or rule
      Need an operator|Invalid line type`)],["version-unreadable",W(`
      Can't determine distribution version|Could not get version from
      Could not eval '|Can't parse version`)],["perl-too-old",/Perl v?5[\d.]+ required--this is only|Perl version \S+ or higher required/]];function k(e,t,n=e.message){let i=(f,g)=>h(f,e.message,{...e,
hint:g}),s=Kt.find(([,f])=>f.test(n));if(s)return i(s[0]);let o=/(?:Can't locate (\S+) in @INC|do "(\S+)" failed, '\.' is no longer in @INC)/.exec(n)?.slice(1).find(Boolean);if(o&&t.has(o))return i("d\
ot-in-inc");let r=o?.endsWith(".pm")?re(o):/Base class package "([\w:]+)" is empty/.exec(n)?.[1],a=t.has("cpanfile")&&["Build.PL","Makefile.PL"].find(f=>t.has(f)),l=a?` cpanfile's requirements count o\
nly as far as ${a} passes them on.`:"",c=e.file?.startsWith("xt/")?`Declare ${r} for the develop phase and set prereqs: develop, or list it in extra-modules.`:`Declare ${r} as a prerequisite, or corre\
ct its name.${l}`;if(r)return{...i("module-not-found",c),module:r};let d=Ee(n);return d?i(Ht.test(d)?"no-compiler":"command-not-found"):e}var Qe=6,Je=/^\s*# (Looks like |Tests were run but|No tests run|Seeded srand|Did not follow plan|Subtest: )/;function fe(e,t){let n=v(e.stderr().filter(i=>!Je.test(i)),Qe);if(!n){let i=[];for(let{status:s,
number:o,text:r}of e.rows())Je.test(r)||(i.push(s==="text"?r:`${s==="fail"?"not ":""}ok ${o} ${r}`.trim()),i.length>Qe/2&&i.shift());n=v(i)}return n?["Its output ends:",t.plain(n,e.folder).replace(/^/gm,
"  ")]:[]}var Gt="XCPU";function et(e,t,n,i){let s=i?.stop?.detail===Gt?i.stop.stack:[],o=ce(s)?.place,r=o?["Run again and stopped, it stood:",...q(s)]:fe(e,n),a=i?.passed?["It passed when run again by itself, \
so it is flaky, or waits for another test."]:[],l=[`${e.name} was still running at the time limit of ${t} s.`,...r,...a].join(`
`);return h("timeout",l,o??n.locate(e.name))}function Yt({text:e},t){let[n=""]=e.trimStart().split(/[\d\n/\\]|[^ -~]/,1),i=t.stderr().slice(-500);return i.every(s=>/^\s*(#|$)/.test(s))||i.some(s=>s.includes(
n))}function tt(e,t,n){let{stop:i,thrown:s}=n;if(e.code==="test-bailout"||e.code==="test-signal"!=(i?.kind==="signal")){let c=e.code==="test-bailout"&&!e.line&&ce(i?.stack??[])?.place;return c?{...e,...c}:
e}let o=i&&ce(i.stack)?.place;if(i?.kind==="signal"){let[c="",...d]=e.message.split(`
`);return o?{...e,...o,message:[c,...q(i.stack),...d].join(`
`)}:e}if(i){let c=i.stack.length===1&&t.planned!==void 0&&e.code==="test-plan";if(!o||c&&i.detail==="0")return e;let f=[`exit(${i.detail}) ended ${t.name} after ${U(t.counts.total,"assertion")}.`,...q(
i.stack),...fe(t,n.sources)].join(`
`);return h("test-exit",f,{...o,hint:"A test file must run to its end, and exit with 0."})}if(e.line&&oe(e.message))return e;let r=s.findLast(({caught:c})=>!c),a=r&&(r.caught===!1||e.code==="test-died"&&
r===s.at(-1));if(!r||!a||!Yt(r,t))return e;let l=de(r,n);return l.place?k(h("test-died",l.message,l.place),n.sources):e.line?e:{...e,message:l.message}}function nt(e,t){let n=t.thrown.find(o=>{let[r=""]=(o.
type?`${o.type}=`:t.sources.plain(o.text)).split(`
`);return r.length>2&&e.message.includes(r)&&o.stack.some(({place:a})=>a&&!A(a))});if(!n||e.code!=="perl-error"||oe(e.message))return e;let{place:i,message:s}=de(n,t);return i?{...e,...i,message:s}:e}var zt=/^( *)# ?(.*)$/s,it=/^\s*(?:Failed test\b|Test \d+ got:)/,st=/^\s*(?:Looks like |Tests were run but|No tests run|Seeded srand|Subtest: |Failed \(TODO\) test)/;function Xt(e){let t=/ at line (\d{1,9})/.
exec(e);if(!t)return P(e);let n=e.slice(0,t.index),i=Math.max(n.lastIndexOf("(")+1,n.includes(" in ")?n.lastIndexOf(" in ")+4:0);return[{file:n.slice(i),line:Number(t[1])}]}function K(e){let t=[],n,i;
for(let s of e){let[,o="",r]=zt.exec(s)??[];if(r===void 0||(o&&/^(Looks like you planned|No tests run|Tests were run but)/.test(r)&&(i=r),o.length>>2>(n?.depth??0)&&!i&&!it.test(r)&&!st.test(r)&&P(r).
length&&(i=r),it.test(r)?(n={depth:o.length>>2,lines:[],mentions:[],reason:i,subtests:[]},i=void 0,t.push(n)):(st.test(r)||o.length>>2!==n?.depth)&&(n=void 0),!n||n.lines.length>=60))continue;let c=/^\s*(at|in) .* line \d+\.?$/.
test(r)&&!/^\s*(at|in) .* line \d+\.?$/m.test(n.lines.join(`
`));(n.lines.length===0||c||r.startsWith("Caught exception in subtest"))&&n.mentions.unshift(...Xt(` ${r}`)),n.lines.push(r)}return t}function J(e){let t=[],n=[];for(let[i,s]of e.entries()){let o=(e[i-
1]?.depth??0)>s.depth,r=/Failed test '(.*)'/.exec(s.lines[0]??"")?.[1];o||n.push(s);for(let a=i-1;r&&(e[a]?.depth??0)>s.depth;a--)e[a]?.subtests.unshift(r);s.depth>0||(t.push({outer:s,causes:n}),n=[])}
return n.length?[...t,{causes:n}]:t}function rt({lines:e,reason:t="",subtests:n}){let i=e.findIndex(a=>/^\s*(at|in) .* line \d+\.?$/.test(a)),[s="",...o]=e.filter((a,l)=>l!==i),r=[s.trim(),...o,t].join(
`
`).trimEnd();return n.length?`${r}
In subtest ${n.join(" \u203A ")}`:r}var Vt=String.raw`:(?<gcc>\d+)(?::\d+)?`,Zt=String.raw`\((?<msvc>\d+)(?:,\d+)?\) ?`,Qt=String.raw`(?:fatal )?(?<kind>error|note|warning)(?: (?<number>C\d+))?`,Jt=new RegExp(String.raw`^(?<file>\S.*?)(?:${Vt}|${Zt}): ${Qt}: (?<text>.*)`),
en=/^(?:In file included|\s+) from (.+?):(\d+)[:,]/,tn=/.* in (\S.*?\.xs\w*|\S*typemap\w*), line (\d+)\s*$/,nn=/^(?:Warning|Error): File '(.+?)' Line (\d+)/,sn="undefined reference to|multiple definit\
ion of|unresolved external symbol|duplicate symbol",rn=new RegExp(String.raw`(?:${sn}|undefined symbol:) [\x60'‘"]?_?(\w+)|^\s+"_(\w+)", referenced from`),on=/cannot find -l|library (?:'\S+' )?not found|fatal error LNK1(?:181|104)/,
an=/^\w*make\[\d+\]: (Entering|Leaving) directory [`'‘](.*)['’]$/;function ee(e){let{file:t="",gcc:n,msvc:i,kind:s,number:o,text:r=""}=Jt.exec(e)?.groups??{};return s?{file:t,line:Number(n??i),kind:s,
number:o,text:r}:void 0}function*Fe(e){let t=[];for(let[n,i]of e.entries()){let[,s,o=""]=an.exec(i)??[];s==="Entering"?t.push(o):s?t.pop():yield{line:i,index:n,folder:t.at(-1)}}}function ot(e,t){let n=[],
i,s=(r="",a)=>t.locate(r,Number(a)||void 0,i);function o(r){for(let l of e.slice(r+1,r+40)){let c=ee(l);if(c&&c.kind!=="note")break;let d=c&&s(c.file,c.line);if(d)return d}return e.slice(Math.max(0,r-
10),r).map(l=>en.exec(l)).map(l=>l&&s(l[1],l[2])).findLast(Boolean)??void 0}for(let{line:r,index:a,folder:l}of Fe(e)){if(n.length>=200)break;i=l;let c=ee(r),f=(/^(Error|Could not|Can't|Code is not|Unterminated|Didn't)/.
test(r)||e[a-1]?.startsWith("The following C types")||/^ in /.test(r)?tn.exec(r):null)??nn.exec(r),g=rn.exec(r)?.slice(1).find(Boolean);if(c?.kind==="error"){let u=s(c.file,c.line),m=e.slice(a+1,a+3).
filter(p=>/^\s+\d* \|/.test(p));n.push(h("c-error",[u?c.text:r,...m].join(`
`),u??o(a)))}else if(f){let u=e.slice(Math.max(0,a-3),a).findLast(p=>p.startsWith("Could not find a typemap")),m=u||r.includes("typemap")?"Add the type to a typemap file, or correct its name.":void 0;
n.push(h("xs-error",u??r,{...s(f[1],f[2]),hint:m}))}else if(g){let[,u,m]=/([^\s:]+\.(?:xs|c|cc|cpp)):(\d+): /.exec(r.slice(0,600))??[];n.push(h("link-error",r,(u?s(u,m):void 0)??t.useInC(g)))}else on.
test(r)&&n.push(h("missing-c-library",r))}return B(n,r=>r.line?S(r):r.message)}var at={"(":")","[":"]","{":"}","<":">"},ln=/^(q[qwrx]?|[msy]|tr)$/,cn=/^(split|grep|map|if|elsif|unless|while|until|when|for|foreach|and|x?or|not|return|ok|x)$/,dn=/^(time|times|shift|pop|length|rand|wantarray|pi)$/,
fn=/^(else|continue|map|grep|sort|BEGIN|END|INIT|CHECK)$/,un=/[^\S\n]+|#.*/y,pn=String.raw`[ \t]*(?<quote>["'\x60])(?<quoted>.*?)\k<quote>`,mn=new RegExp(String.raw`<<(?<indented>~?)(?:${pn}|\\?(?<bare>[A-Za-z_]\w*))`,
"y"),gn=String.raw`(?:\$#|[$@])\$*(?:(?:\w|::)+|(?=\{))`,hn=String.raw`\$\^\w|\$[^\s\w{}]`,bn=new RegExp(String.raw`${gn}|${hn}|[%&*][A-Za-z_](?:\w|::)*`,"y"),wn=/\$#\*|[$@%&*]\*/y,xn=String.raw`0x[\da-f_]+(?:\.[\da-f_]*)?p[+-]?\d+`,
Sn=new RegExp(String.raw`(?:${xn}|0[xob][\da-f_]+|v?\d[\d._]*(?:e[+-]?\d+)?)(?!\w)`,"iy"),yn=/isn't\b|\w+(?:::\w*)*/y,kn=/<<>>|<=>|\.\.\.?|->|=>|[=!][=~]|[<>]=|([&|/+\-~^<>])\1|[\s\S]/y,Tn=/#|\s*(?!=>)[^\w\s#,;)}]|,(?=\S)/y,
En=/(?:\s+(?:#.*\n)?)*(\S)/y,Fn=/\(([\s$@%&*;\\[\]_+]*)\)/y,$n=/<(\$?[\w:]*)>/y,On=/<([^<>=\n][^<>\n]{0,200})>/y,Rn=/(?:[ \t]+[\w:]+)?[ \t]*=[ \t]*\n/y,$e=class{constructor(t){this.source=t;for(this.skipPod();this.
at<t.length;)this.step()}source;tokens=[];at=0;line=1;spaced=!1;heredocs=[];blocks=[];closedBlock=!1;take(t){t.lastIndex=this.at;let n=t.exec(this.source);return n&&this.moveTo(t.lastIndex),n}moveTo(t){
for(;this.at<Math.min(t,this.source.length);this.at++)this.source[this.at]===`
`&&this.line++}before(t=1){let n=this.tokens[this.tokens.length-t];return n?n.quote?"":n.text:";"}skipLinesUntil(t){for(;this.at<this.source.length;)if(t(this.take(/([^\n]*)\n?/y)?.[1]??""))return}skipPod(){
for(;this.source[this.at]==="="&&/[A-Za-z]/.test(this.source[this.at+1]??"");)this.skipLinesUntil(t=>/^=cut\b/.test(t))}quoted(t){let n=at[t]??t,i=this.at,s=i;for(let o=1;s<this.source.length;s++){let r=this.
source[s];if(r===n&&--o===0)break;r==="\\"?s++:r===t&&t!==n&&o++}return this.moveTo(s+1),this.source.slice(i,s)}expectsTerm(){let{kind:t="symbol",text:n=";"}=this.tokens.at(-1)??{};if(t==="symbol"&&n===
"}")return this.closedBlock&&!this.source.startsWith("//",this.at);if(t==="symbol")return!/^([)\]]|\+\+|--)$/.test(n);if(t!=="word"||this.before(2)==="->")return!1;let i=this.spaced&&/[^\s=/\d]/.test(
this.source[this.at+1]??"");return cn.test(n)||i&&/^[a-z_]+$/.test(n)&&!dn.test(n)}step(){let{line:t}=this;if(this.source[this.at]===`
`){this.moveTo(this.at+1);for(let{end:n,indented:i}of this.heredocs.splice(0))this.skipLinesUntil(s=>(i?s.trim():s)===n);this.skipPod(),this.spaced=!0}else if(this.take(un))this.spaced=!0;else{let{kind:n,
text:i,quote:s,flags:o}=this.literal()??this.bare();n==="symbol"&&this.trackBraces(i),n==="word"&&/^__(END|DATA)__$/.test(i)?this.at=this.source.length:n==="word"&&i==="format"&&/^[;{}]$/.test(this.before())&&
this.take(Rn)?this.skipLinesUntil(r=>r.trimEnd()==="."):this.tokens.push({kind:n,text:i,line:t,spaced:this.spaced,quote:s,flags:o}),this.spaced=!1}}trackBraces(t){if(t==="}"&&(this.closedBlock=this.blocks.
pop()??!1),t!=="{")return;let n=this.before(),i=n===";"||n==="}"&&this.closedBlock;this.blocks.push(i||n===")"||fn.test(n)||this.before(2)==="sub")}literal(){let t=this.source[this.at]??"";if(t==="<")
return this.angled();if(t==="("&&(this.before()==="sub"||this.before(2)==="sub"||this.before()==="prototype")){let i=this.take(Fn)?.[1];return i===void 0?void 0:{kind:"prototype",text:i,quote:"("}}if(!"\
'\"`".includes(t)&&!(t==="/"&&this.expectsTerm()))return;this.at++;let n=this.quoted(t);return t==="/"?{kind:"pattern",text:n,quote:t,flags:this.take(/[a-z]*/y)?.[0]}:{kind:t==="`"?"command":"string",
text:n,quote:t}}angled(){let t=this.tokens.at(-1)?.kind==="number"?void 0:this.take(mn)?.groups;if(t)return this.heredocs.push({end:t.quoted??t.bare??"",indented:t.indented==="~"}),{kind:"string",text:"",
quote:`<<${t.indented}`};let n=(this.take($n)??(this.expectsTerm()?this.take(On):null))?.[1];return n===void 0?void 0:{kind:"pattern",text:n,quote:"<"}}bare(){let t=(this.before()==="->"&&this.take(wn)||
this.take(bn))?.[0];if(t)return{kind:"variable",text:t};let n=this.take(Sn)?.[0];if(n)return{kind:"number",text:n};let i=this.take(yn)?.[0];if(!i)return{kind:"symbol",text:this.take(kn)?.[0]??""};if(!ln.
test(i))return{kind:"word",text:i};let o=/^(->|sub|method)$/.test(this.before())||i==="s"&&this.source[this.at-2]==="-"?void 0:this.take(Tn)?.[0].trim();if(!o)return{kind:"word",text:i};let r=this.quoted(
o);return/^([sy]|tr)$/.test(i)&&this.quoted(at[o]?this.take(En)?.[1]??o:o),/^q[qwx]?$/.test(i)?{kind:i==="qx"?"command":"string",text:r,quote:i}:{kind:"pattern",text:r,quote:i,flags:this.take(/[a-z]*/y)?.[0]}}},
lt=e=>new $e(e).tokens,Gi=e=>e.flatMap(({kind:t,text:n})=>t==="string"||t==="word"?n.match(/[^\s,]+/g)??[]:[]);function Yi(e,t){let n=s=>!s||s.kind==="symbol"&&(s.text===";"||s.text==="}"),i=t+1;for(;i<
t+60&&!n(e[i]);)i++;return e.slice(t+1,i)}function Mn(e,t){let n=/^(\S+) did not return a true value/m.exec(e)?.[1],i=n&&(t.moduleFile(re(n))??t.locate(n)?.file??t.locate(`t/lib/${n}`)?.file);if(i)return{file:i,line:lt(t.textOf(i)).at(-1)?.line}}
function G(e,t,n,i){let[s]=e.mentions,o=/undefined symbol: (?!Perl|PL_)(\w+)/.exec(e.message)?.[1],r=o?t.useInC(o):Mn(e.message,t);if(r)return r;for(let{file:a,line:l}of e.mentions){let c=t.locate(a,l,
i);if(!c)continue;let d=a===s?.file?void 0:t.moduleLoadedAt(c);return d&&s?t.useOf(s.file,d)??{file:d}:c}return s?t.useOf(s.file,n):t.whereSaid(e.message,n?.endsWith(".t")?void 0:n)}function ct(e,t,n){
let i=/\.PL$/.test(n)?void 0:/\b(?:at|on) line (\d+)\b|\bline (\d+):/i.exec(e)?.slice(1).find(Boolean);if(i)return{file:n,line:Number(i)};let s=e.replace(/ at \S+ line \d+.*|^\s.* called at .*/gm,""),
o=[...s.matchAll(/(?<!\w)['"`(]([^\s'"`()]{2,100})['"`)]/g)].map(([,d=""])=>d),r=s.match(/[\w.-]*\w(?:(?:\/|::)[\w.-]*\w)+|(?<=\b(?:property|license|key|option|plugin) )[\w-]+/gi)??[],a=[...s.matchAll(
/\[(\S+?)\]/g)].map(([d])=>d),l=r.flatMap(d=>/^lib\/(.*\.pm)$/.exec(d)?.[1]??[]).map(re),c=r.flatMap(d=>/^(?:Dist::Zilla::Plugin\w*|Software::License)::(.*)/.exec(d)?.[1]??[]);for(let d of[...o,...r,...l,
...c,...a]){let f=t.findText(new RegExp(`(?<![\\w/:])${C(d)}(?![\\w/:])`),[n]);if(f&&!/^(ExtUtils::MakeMaker|Module::Build)$/.test(d))return f}}import Ln from"node:os";var In=/\btests\s*(=>|,)|\bplan\b(?!\s*\(?\s*skip_all)|done_testing\s*\(?\s*[\d$]|\b1\.\.\d+\\n/,Cn=e=>Object.entries(Ln.constants.signals).find(([,t])=>t===e)?.[0]??`signal ${e}`;function vn({wait:e=0,
planned:t,counts:n},i){let s=r=>i.some(a=>r.test(a)),o=e>>8;return o===0?!1:s(/^# Looks like your test exited with/)?!0:o===254||s(/^# (Looks like you planned|Did not follow plan)/)?!1:t!==n.total||o!==
Math.min(n.failed,254)}function dt({test:e,sources:t,home:n},i,s){let{name:o,counts:r,planned:a,wait:l=0,bailOut:c}=e,d=w=>n.file?t.findText(w,[n.file]):void 0,f=`after ${U(r.total,"assertion")}`,g=w=>[
w,...fe(e,t)].join(`
`);if(c!==void 0){let w=(c?d(new RegExp(C(c))):void 0)??d(/BAIL_OUT|bail_out|Bail out!/);return h("test-bailout",`${o} stopped all testing: ${c||"no reason given"}`,w??n)}if(l&127){let w=g(`${o} was k\
illed by ${Cn(l&127)} ${f}.`);return k(h("test-signal",w,n),t)}let u=l>>8,m=vn(e,i),p=m?H(s.map(w=>w.replace(/# (Tests were run but|Looks like you).*/,""))):void 0;if(p){let w=G(p,t,n.file,e.folder),T=t.
plain(p.message,e.folder),y=w?T:`${o} died ${f}: ${T}`;return k(h("test-died",y,w??n),t)}return a===void 0?h("test-plan",g(`${o} printed no plan, and ended with status ${u} ${f}.`),n):a!==r.total?h("t\
est-plan",g(`${o} planned ${U(a,"test")} but ran ${r.total}.`),d(In)??n):m?h("test-exit",g(`${o} exited with status ${u}, though it ran to its plan.`),n):e.tapErrors.length===0?void 0:h("test-plan",`${o}\
 printed bad TAP: ${e.tapErrors.join("; ")}`,{...n,hint:"Number the assertions in order, with one plan before or after them all."})}var ft=20,Oe=String.raw`[^\s'"():]*\w`,Pn=new RegExp(String.raw`^\s*(?<file>(?:\w:)?${Oe})(?: \(|:)(?<line>\d+)[):]`),Nn=new RegExp(String.raw`(?:\b(?:at|on|near|in) (?:'?(?<file>${Oe})'? )?|\()line:? (?<line>\d+)\b`,
"i"),An=/^\s*(got:|expected:|doesn't match|Structures begin|died:|expecting:|\+-+\+)/m;function ut({lines:e},t,n){let[i="",...s]=e,o=s.filter(f=>!/^\s*(at|in) .* line \d+\.?$/.test(f));if(An.test(o.join(
`
`)))return[];let r=f=>t.plain(`${i.trim()}
${f.trim()}`,n),a=Bn(o,t,r);if(a.length)return a;let c=(i.match(new RegExp(`(?:\\w:)?${Oe}`,"g"))??[]).find(f=>/[./\\]/.test(f)&&t.locate(f,void 0,n));if(!c)return[];let d=[i,...o].flatMap((f,g)=>{let{
file:u=c,line:m}=(Pn.exec(f)??Nn.exec(f))?.groups??{},p=m&&t.locate(u,Number(m),n);return p?h("test-failed",r(g?f:""),p):[]});return B(d,S).slice(0,ft)}function Bn(e,t,n){let i=e.findIndex(a=>/ naked subroutine|: couldn't find pod/.
test(a)),s=/(?:Coverage for )?([\w:]*\w)(?: is |: )/.exec(e[i]??"")?.[1],o=s&&t.moduleFile(s);if(!o)return[];let r=e.slice(i+1).flatMap(a=>/^\s+(\w+)$/.exec(a)?.[1]??[]);return r.length===0?[h("test-f\
ailed",n(e[i]??""),{file:o})]:r.slice(0,ft).map(a=>{let l=`${C(a)}\\b`,c=t.findText(new RegExp(`\\b(sub|method)\\s+${l}`),[o])??t.findText(new RegExp(`\\b${l}`),[o]);return h("test-failed",n(`${s}::${a}\
 has no POD.`),c??{file:o})})}function pt(e,t,n){let i=e.flatMap((r,a)=>{let l=r.includes("error")?ee(r):void 0,c=(e[a+1]??"").replace(/^\s*\d+ \|/,"").trim();return l?.kind==="error"&&/\.(xs|c|cpp)$/.test(l.file)&&c?{said:l,quoted:c}:
[]});if(i.length===0)return[];let s=[...n?[n]:[],...t.filesLike(/\.(p[lm]|c|cpp|h)$/)].map(r=>({file:r,text:t.textOf(r)})).filter(({file:r,text:a})=>/\bInline\b/.test(a)||!/\.(p[lm]|t)$/.test(r)),o=i.
slice(0,20).flatMap(({said:r,quoted:a})=>{for(let{file:l,text:c}of s){let d=ye(c,f=>f.trim()===a)??ye(c,f=>a.length>8&&f.includes(a));if(d)return k(h("c-error",r.text,{file:l,line:d}),t)}return[]});return B(
o,S)}var gt=({stack:e})=>e[e.findIndex(({sub:t})=>t==="(eval)")+1],ht=e=>{let t=gt(e)?.place;return t!==void 0&&!A(t)};function mt({after:e},t){return t.thrown.findLast(n=>{if(n.after!==e||n.caught===void 0)
return!1;let i=ke(n,t.thrown),s=i.stack.slice(0,i.stack.findIndex(({sub:a})=>a==="(eval)")+1),o=/^Can't locate \S+ in @INC/.test(i.text)&&ht(n);return(i===n?s.some(({place:a})=>a):i.stack.some(({place:a})=>a))&&
!o})}function Re(e,t,n){let i=Te(t,n).split(/\n| at \S+ line \d/,1)[0]??"";return i.length>2&&e.includes(i.slice(0,60))||t.type!==""&&e.includes(`${t.type}=`)}var we=class{constructor(t){this.look=t;this.
unused=[...t.failures]}look;unused;explain(t,n){let{look:i}=this,s=this.take(t);if(!s)return[t];let o=_n(t,s),r=mt(s,i);if(!r)return[o];let{place:a,message:l}=de(r,i),c=Re(o.message,r,i),d=c||Re(n,r,i)||
!ht(r),f=c?o:{...o,message:`${o.message}
Before it, this was thrown and caught:
${l}`};if(!a||S(a)===S(o)||A(a)&&!c)return[f];let g=/^\s*(expect|doesn't match|found:)|\| *(CHECK|GOT)/im.test(o.message);if(c&&!g&&!gt(r)?.place){let[m=""]=o.message.split(`
`),p=A(a)?"test-failed":"perl-error";return[k(h(p,`${l}
${m}`,a),i.sources)]}let u=d?"error":"notice";return[f,h("perl-error",`${l}
Then the assertion at ${S(o)} failed.`,{...a,level:u})]}take(t){let{look:n,unused:i}=this,s=({stack:l})=>l.some(({place:c})=>c&&S(c)===S(t)),o=({name:l})=>l!==""&&t.message.includes(l),r=l=>{let c=mt(
l,n);return c!==void 0&&Re(t.message,c,n)},a=l=>s(l)&&o(l);for(let l of[c=>a(c)&&r(c),r,a,s,o]){let c=i.findIndex(l);if(c>=0)return i.splice(c,1)[0]}}};function _n(e,{stack:t,subtests:n}){let i=t.filter(
({place:c})=>c),s=e.line?e:i[0]?.place??e,o=i.findIndex(c=>c.place&&S(c.place)===S(s)),r=o>=0&&/^(?!.*::__ANON__)\w/.test(i[o]?.sub??"")&&i.length>o+1,l=[...n.some(c=>!e.message.includes(c))?[`In subt\
est ${n.join(" \u203A ")}`]:[],...r?q(i.slice(o)):[]];return{...e,file:s.file,line:s.line,message:[e.message,...l].join(`
`)}}function xe(e,t,n){let i={test:e,sources:t,home:t.locate(e.name)??{}},s=e.stderr(),o=s.filter(x=>!/^\s*#/.test(x)),{assertions:r,unfinished:a,loadFailures:l,judged:c}=qn(i,s,n),d=[...r.values()].flat(),
f=pt(s.map(x=>x.replace(/^# /,"")),t,i.home.file);if(f.length)return{assertions:r,others:f,causes:f,explainsAll:!0,isCertain:!0};let g=o.find(x=>Ee(x)),[u]=d;u&&g&&Object.assign(u,k({...u,message:`${u.
message}
${g}`},t,g));let m=d.findIndex(x=>l.has(x)),p=m>=0||le(e)?void 0:dt(i,s,o),b=p&&n?tt(p,e,n):p,w=[...a,...b?[b]:[]],y=u&&m<0&&b?.code!=="test-died"&&!d.some(({code:x})=>x==="perl-error")?Dn(o,i)??Un(n,
i):void 0,E=d.filter((x,_t)=>m<0||_t<m||l.has(x)),$=[...y?[y]:[],...E,...w],O=x=>c.has(x)||x.line!==void 0&&(oe(x.message)||!/^(test-|perl-error)/.test(x.code));return{assertions:r,others:w,causes:n?.
passed?$.map(x=>jn(x,n)):$,explainsAll:m>=0,isCertain:$.every(O)}}function jn(e,{passed:t}){if(e.level!=="error")return e;let[n,i]=t==="again"?["unsteady-test","It passed when run again by itself, so \
it is flaky, or trips on another test."]:["fails-as-root","It fails only as root, and passed as an ordinary user."];return h(n,`${e.message}
${i}`,{...e,hint:void 0})}function Dn(e,{sources:t,test:n}){let i=H(e),s=(i?.mentions??[]).map(({file:l,line:c})=>t.locate(l,c,n.folder)),o=s.find(Boolean);if(!i||!o?.line||A(o))return;let a=e.slice(-3).
some(l=>/compilation (aborted|errors)/.test(l))||!ae(i.message)&&s.some(l=>/^(bin|scripts?)\//.test(l?.file??""))?"error":"notice";return k(h("perl-error",t.plain(i.message,n.folder),{...o,level:a}),t)}
function Un(e,{test:t}){let n=e?.stderr.findIndex(i=>/^\s*#\s+Failed test/.test(i))??0;for(let i of e?.stderr.slice(Math.max(0,n-30),Math.max(0,n)).reverse()??[]){let[s]=/^\s/.test(i)?[]:P(i),o=s&&e?.
sources.locate(s.file,s.line,t.folder);if(!o?.line||A(o))continue;let r=e?.sources.plain(i.replace(/^(\[[^\]]*\] *)+/,""),t.folder)??"",a=ae(r)?"notice":"error";return h("perl-error",`${r}
This was logged just before an assertion failed.`,{...o,level:a})}}function bt({lines:e,mentions:t},n,i,s){let o=e.findIndex((l,c)=>/^\s*Error: /.test(l)&&/Tried to (use|require)/.test(e[c-1]??"")),r=o<
0?void 0:H(e.slice(o).map(l=>l.replace(/^\s*Error: +/,"")));if(!r)return;let a=G(r,n,i.file,s)??G({...r,mentions:t},n,i.file,s)??i;return k(h("perl-error",n.plain(r.message,s),a),n)}function wt(e,t,n,i){
let s=e.mentions.map(({file:o,line:r})=>t.locate(o,r,i)).find(Boolean)??n;return h("test-failed",t.plain(rt(e),i),s)}function xt(e,t,n){return[bt(e,t,n)??wt(e,t,n)]}function Hn(e){let t=[],n;for(let i of e.
rows())i.status==="fail"&&t.length<Y.failuresPerTestFile?(n=[],t.push({row:i,comments:n})):i.status!=="text"?n=void 0:n&&n.length<60&&/^(#| {2}\S)/.test(i.text)&&n.push(i.text);return t}function qn({test:e,
sources:t,home:n},i,s){let o=s&&new we(s),[r,a]=[new Set,new Set],l=(b,w)=>o?.explain(b,w.join(`
`))??[b];function c(b,w=[]){let T=bt(b,t,n,e.folder);if(T){let E=s?nt(T,s):T;return r.add(E),[E]}let y=ut(b,t,e.folder);for(let E of y)a.add(E);return y.length?y:l(wt(b,t,n,e.folder),w)}function d({number:b,
text:w},T){let y=new RegExp(w?C(w):`not ok ${b}\\b`),E=n.file?t.findText(y,[n.file]):void 0,$=t.plain([`not ok ${b}${w&&` - ${w}`}`,...T].join(`
`),e.folder);return l(h("test-failed",$,E??n),T)}let f=J(K(i)),g=new Map,u=0;for(let{row:b,comments:w}of Hn(e)){let T=O=>O?.lines.join(`
`).includes(b.text.split(/\\?#/)[0]?.trim()??""),y=f.slice(u,u+20).findIndex(({outer:O})=>T(O)),E=y>=0||f.length===e.counts.failed?f[u+Math.max(y,0)]:void 0;E&&(u+=Math.max(y,0)+1);let $=(E?.causes??K(
w).slice(0,1)).slice(0,Y.failuresPerTestFile);g.set(b.number,$.length?$.flatMap(O=>c(O,w)):d(b,w))}let m=f.at(-1),p=m&&!m.outer?m.causes.slice(0,10).flatMap(b=>c(b)):[];return{assertions:g,unfinished:p,
loadFailures:r,judged:a}}var Wn=/^([^\s#]\S*?)\.{4,}(.*)$/,Kn=/^(?<name>\S+\.t) +\d+ +(?<wait>\d+) +(?<total>\d+|\?\?) +(?:\d+|\?\?)/,Gn=/^(.*?)(\S+\.t) \.{2,} /,Yn=/^(?<name>\S+\.t) +\(Wstat: (?<wait>\d+).* Tests: (?<total>\d+) Failed: \d+\)/,
St=/^([Dd]ubious|DIED\.|FAILED|\t(Test returned|Failed \d|after all)|Failed \d+\/\d+ |No subtests run|All \d+ subtests|Failed Test )/;function zn(e,t){let n=new Map,i=[];for(let s of e){let[,o="",r]=(t?
Wn:Gn).exec(s)??[];r!==void 0&&t?(i=[r],n.set(o.replace(/\.t$/,""),i)):r!==void 0?(n.set(r.replace(/\.t$/,""),[...i,o]),i=[]):St.test(s)?i=[]:i.push(s)}return n}function Se(e){let t=e.some(s=>s.startsWith(
"Failed Test ")),n=e.map(s=>(t?Kn:Yn).exec(s)?.groups).filter(s=>s!==void 0),i=n.length?zn(e,t):void 0;return n.flatMap(({name:s="",wait:o,total:r})=>{let a=(i?.get(s.replace(/\.t$/,""))??[]).filter(u=>!St.
test(u)),l=J(K(a)).filter(({outer:u})=>u).length,c=Array.from({length:l},(u,m)=>({status:"fail",number:m+1,text:""})),[,d,f]=/planned (\d+) tests? but (?:only )?ran (\d+)(?! extra)/.exec(a.join(`
`))??[],g=Number(f??r)||0;return!t&&o==="0"&&e.includes("Result: PASS")?[]:{name:s,folder:"",counts:{total:g,passed:Math.max(0,g-l),failed:l,skipped:0,todo:0},seconds:0,wait:Number(o),planned:d?Number(
d):g||void 0,tapErrors:o==="0"&&!l?["see the harness's summary"]:[],rows:()=>c,stderr:()=>a}})}var Xn=new RegExp(`^(${Z(String.raw`
    \w*make(\.exe)?(\[\d+\])?: (\*\*\*|Entering|Leaving|stopped)
    \*\*\* (\[.*\] )?Error code|Stop\.$
    NMAKE : fatal error U1077`)})`),Vn=/^(Checking (if|whether|for|prereq)|Looks good|Generating a |Writing (Makefile|MYMETA)|Creat(ed|ing new) )/,Zn=String.raw`"[^"]*perl[\d.]*(\.exe)?"|(\S*[\\/])?perl[\d.]*(\.exe)?`,
Qn=new RegExp(String.raw`^(PERL\w+=\S+ )*(${Zn}) +["'\w./-]`);function Me(e,t){let n=v(e.lines().slice(0,-1),5)||v(e.lines()),i=`${e.title} was stopped at the time limit of ${e.limit} s.`;return h("ti\
meout",n?`${i} It last printed:
${n}`:i,t)}function ue(e,t,n,i){let s=i?t.locate(i):void 0;if(e.timedOut)return[Me(e,s)];let o=e.lines(),r=n==="configure-failed"?[]:ot(o,t);if(r.length)return r.map(p=>k({...p,...p.file?{}:s},t));let a=Se(
o).flatMap(p=>xe(p,t).causes);if(a.length)return a.slice(0,20).map(p=>({...p,message:`In the tests that ${e.title} runs: ${p.message}`}));let l=v(o,30),c=o.slice(o.findLastIndex(p=>Qn.test(p))+1),d=H(
c.filter(p=>!Xn.test(p)&&!Vn.test(p))),f=d?.mentions.slice(0,1).some(({file:p,line:b})=>t.locate(p,b)),u=d&&!f&&s?.file&&n==="configure-failed"&&ct(d.message,t,s.file)||d&&G(d,t,s?.file);if(d&&u){let p=h(
"perl-error",t.plain(d.message),u);return[k(p,t,`${d.message}
${l}`)]}let m=`${e.title} ${e.ending}.
${d?.mentions.length?d.message:v(o)}`;return[k(h(n,t.plain(m.trim()),s),t,l)]}function Le(e,t,n){let i=new Map,s=e.flatMap(({outcome:o,files:r})=>{let a=[],l=o?.timedOut?r.filter(le):[];for(let c of l)a.push(et(c,o?.limit??0,t,n?.get(c)));o?.timedOut&&l.length===0&&a.push(Me(o));
for(let c of r.filter(Q)){let d=xe(c,t,n?.get(c)),f=[...d.causes],g=a.length<Y.failuresPerRun;g&&i.set(c,d);let u=c.counts.failed-d.assertions.size;u>0&&!d.explainsAll&&f.push(h("test-failed",`${U(u,"\
more assertion")} failed in ${c.name}.`,t.locate(c.name)));let m=f.map(p=>({...p,seenBy:c.name}));a.push(...g?m:m.slice(0,1))}return a.length||!o?a:Jn(o,t)});return{diagnoses:i,findings:ti(s)}}function Jn(e,t){
let n=J(K(e.lines())).flatMap(({causes:i})=>i);return n.length===0?ue(e,t,"test-failed"):n.slice(0,Y.failuresPerRun).flatMap(i=>xt(i,t,{}))}function ei({seenBy:e,...t}){let[n]=t.message.split(/\n| at \S+ line \d+/,
1),i=t.line&&/^(test-(died|exit|signal)|perl-error)$/.test(t.code);return t.code==="module-not-found"&&t.module?t.module:t.file===e?t.code==="test-died"&&t.line?`died ${n}`:void 0:e&&`${S(t)} ${i?"":n}`}
function ti(e){let t=new Map;for(let i of e){let{seenBy:s,...o}=i,r=ei(i)??o,a=t.get(r)??{item:o,tests:new Set};o.level==="error"&&a.item.level!=="error"&&(a.item=o),s&&s!==a.item.file&&a.tests.add(s),
t.set(r,a)}return[...t.values()].sort((i,s)=>s.tests.size-i.tests.size).map(({item:i,tests:s})=>s.size?{...i,seenIn:[...s]}:i)}import Tt from"node:fs";import Et from"node:path";import ni from"node:fs";import te from"node:path";var Ie=()=>({total:0,passed:0,failed:0,skipped:0,todo:0}),ii={pass:"passed",fail:"failed",skip:"skipped",todo:"todo"};function Ce(e){let t=Ie();for(let{status:n}of e)n==="text"||n==="skip-all"||(t.total++,
t[ii[n]]++);return t}function*si(e){if(D(e))for(let t of V(e)){let[n,i,s]=be(t);s!==void 0&&(yield{status:n,number:Number(i),text:n==="text"?s:s.replace(/^-\s*/,"")})}}function ri(e){let t={libs:[],switches:[],
env:{}};for(let n of pe(e).split(`
`)){let[i,s="",o=""]=be(n);i==="env"?t.env[s]=o:i&&t[i==="lib"?"libs":"switches"].push(s)}return t}var oi=e=>ni.statSync(e,{throwIfNoEntry:!1})?.mtimeMs??0;function ve(e,t){let n=te.join(e,"events"),i=F(
t)??t,s=new Map;for(let o of D(n)?V(n):[]){let[r,a="",...l]=be(o),c=s.get(a);if(r==="start"){let[d=t,f="",g]=l,u=Number(g)*1e3,m=te.resolve(F(d)??d,f),p=()=>si(te.join(e,`${a}.out`));s.set(a,{name:R(i,
m)??R(t,m)??f,folder:R(i,F(d)??d)??"",counts:Ce(p()),seconds:0,started:u,lastHeard:()=>(Math.max(u,...["out","err"].map(b=>oi(te.join(e,`${a}.${b}`))))-u)/1e3,setup:()=>ri(te.join(e,`${a.split("-")[0]}\
.setup`)),tapErrors:[],rows:p,stderr:()=>ze(te.join(e,`${a}.err`))})}else if(c&&r==="bail")c.bailOut=l[0];else if(c){let[d,f,g,...u]=l;Object.assign(c,{wait:Number(d),planned:f?Number(f):void 0,seconds:Number(
g),tapErrors:u})}}return[...s.values()]}var Pe=/perl.* "?-Iblib[\\/]arch"? +test\.pl\s*$/i;function*ai(e){let t=!1;for(let n of V(e))t&&!/^\w*make(\.exe)?(\[\d+\])?: /.test(n)&&(yield n),t||=Pe.test(n)}function*yt(e){let t=0;for(let n of ai(
e)){let[,i,s]=/^(not )?ok\b *\d* *(?:- *)?(.*)$/.exec(n)??[];s===void 0?yield{status:"text",number:0,text:n}:/(?<!\\)# *TODO/i.test(s)?yield{status:"todo",number:++t,text:s}:yield{status:i?"fail":/(?<!\\)# *SKIP/i.
test(s)?"skip":"pass",number:++t,text:s}}}function kt(e){let t=!1,n;for(let r of V(e.logFile)){let a=t?/^1\.\.(\d+)/.exec(r):null;a&&(n??=Number(a[1])),t||=Pe.test(r)}if(!t)return;let i=e.lines(),s=Ce(
yt(e.logFile)),o=e.ok?0:Number(/Error (?:code )?(\d+)/.exec(i.slice(-5).join(`
`))?.[1]??255);return{name:"test.pl",folder:"",counts:s,seconds:0,wait:e.timedOut?void 0:o<<8,planned:n??s.total,tapErrors:n===void 0||n===s.total?[]:["Bad plan"],rows:()=>yt(e.logFile),stderr:()=>li(
i)}}function li(e){let t=e.slice(e.findLastIndex(i=>Pe.test(i))+1).filter(i=>!/^((not )?ok\b|1\.\.\d|\w*make.{0,8}: )/.test(i)),n=t.findLastIndex(i=>/^\s*#| line \d+/.test(i));return n<0?t:t.slice(0,n+
1)}function kr({ok:e,files:t,observed:n},i){let s=t.filter(o=>o.name===i);return s.length?!s.some(Ve):!n&&(e||t.length>0)}function ci({env:e,platform:t},n,i){let s=(e.HARNESS_OPTIONS??"").split(":").filter(
o=>o&&!/^-?j\d*$/.test(o));return{...e,HARNESS_OPTIONS:[...s,...i>1?[`j${i}`]:[]].join(":")||void 0,HARNESS_SUBCLASS:"DistBuild::Harness",DIST_BUILD_SUBCLASS:e.HARNESS_SUBCLASS,DIST_BUILD_RECORDS:n,DIST_BUILD_HELPERS:M,
PERL5LIB:X([...z(e.PERL5LIB,t),M],t)}}async function Ft(e,t,n,i){let s=Date.now(),o={files:0,...Ie()},r=[],a=[],l=!0,c=g=>Ye(g,e.files,e.jobs);for(let g of[e.target,e.files.length?c:void 0]){if(!g)continue;
let u=Tt.mkdtempSync(Et.join(t.scratch,"tests-")),m=g({...t,env:ci(t,u,e.jobs)}),p=await n.run(e.wrap?.(m)??m).catch($=>{let O=n.settings.signal.aborted?ve(u,t.dir).filter(Q):[],{findings:x}=Le([...a,
{files:O}],i);throw x.length?new He(x):$}),b=ve(u,t.dir),w=Tt.existsSync(Et.join(t.dir,"test.pl"))?kt(p):void 0,T=w?[...b,w]:b;for(let $ of T){o.files++;for(let O of Object.keys($.counts))o[O]+=$.counts[O]}
let y=b.length===0&&di(o,p),E=y?[...Se(p.lines()),...T]:T;if(l&&=!y,r.push(...E),!(p.ok&&!E.some(Q))&&(a.push({outcome:p,files:E}),p.timedOut))break}let d=(Date.now()-s)/1e3,f=Le(a,i);return{ok:a.length===
0,files:r,counts:o,failures:a,observed:l,env:t.env,started:s,seconds:d,...f}}function di(e,t){let n=t.lines().slice(-200).join(`
`),[,i,s]=/^Files=(\d+), Tests=(\d+)/m.exec(n)??/^Failed \d+\/(\d+) test scripts.* \d+\/(\d+) subtests/m.exec(n)??[];if(!i)return!1;let o=Number(/(\d+)\/\d+ subtests failed/.exec(n)?.[1]??0);return e.
files+=Number(i),e.total+=Number(s),e.failed+=o,e.passed+=Number(s)-o,!0}import N from"node:fs";import _ from"node:path";var $t=65534,fi=3e4,ui=()=>process.getuid?.()===0;function ne(e){let t=_.dirname(e),n=F(e);return t===e?!0:ne(t)?!n||(N.statSync(n).mode&1)!==0&&(n===e||ne(n)):!1}var Ne;function Mr(e,t){let n=ui()?[t,
"/tmp","/var/tmp"].find(i=>F(i)&&ne(i)):void 0;if(!n)return e;if(!Ne){let i=N.mkdtempSync(_.join(n,"dist-trial-"));N.chmodSync(i,457),process.once("exit",()=>ge(i)),Ne=i}return Ne}function Rt(e,t){N.lchownSync(
e,t,t);for(let n of se(e))n.isDirectory()?Rt(_.join(e,n.name),t):N.lchownSync(_.join(e,n.name),t,t)}function Ot(e,t){if(!_.isAbsolute(e)||R(t,e)!==void 0||ne(e))return e;let n=_.join(_.dirname(t),`ope\
n-${Ke(e).slice(0,12)}`);if(N.existsSync(n))return n;N.mkdirSync(n,{mode:493});let i=F(e);return i&&We(i).length<=fi&&N.cpSync(i,n,{recursive:!0}),n}function Mt(e,t,n,i){let s={...e.env};for(let o of[
"PERL5LIB","PATH","LOCPATH","DIST_BUILD_HELPERS"]){let r=z(s[o],i).map(a=>Ot(a,t));r.length&&(s[o]=X(r,i))}return Rt(t,n),{...e,env:s,args:e.args.map(o=>o.replace(M,()=>Ot(M,t)))}}function Lr(e,t){if(!ne(
e))return"no temporary folder is open to other users";if(!ne(t))return"only root may run this Perl";try{N.chownSync(N.mkdtempSync(_.join(e,"t")),$t,$t);return}catch{return"this machine has no other us\
er"}}import Ae from"node:fs";import ie from"node:path";var pi="gxx_build";function Be(e,{env:t,platform:n},i){let s=Ae.mkdtempSync(ie.join(F(e)??e,"t")),o=ie.join(s,i.find(({folder:r})=>r)?.folder??pi);return Ae.mkdirSync(o),{root:s,parent:o,env:{...t},platform:n,
jobs:1}}function _e(e,t){for(let n of t)n.apply?.(e)}var jr={apply({parent:e,env:t,platform:n}){let i=ie.join(e,"tmp");Ae.mkdirSync(i,{recursive:!0}),Object.assign(t,n.windows?{TMPDIR:i,TEMP:i,TMP:i}:
{TMPDIR:i})}};function Dr({env:e,platform:t},n){e.PERL5LIB=X([...z(e.PERL5LIB,t),ie.join(M,"hooks")],t),e.HARNESS_PERL_SWITCHES=`${e.HARNESS_PERL_SWITCHES??""} -M${n}`.trim()}async function je(e,t,{buildDir:n,
sources:i},s){let{env:o,umask:r,uid:a,jobs:l}=e;function c(f){if(r===void 0&&a===void 0)return f;let{file:g,args:u,...m}=a===void 0?f:Mt(f,e.root,a,e.platform),p=f.title??[ie.basename(g),...u].join(" "),
b=[ie.join(M,"enter.pl"),`${r??""}`,`${a??""}`];return{...m,title:p,file:n.perl.path,args:[...b,g,...u]}}return{...await Ft({...t,jobs:l,wrap:c},{...n,env:o,scratch:e.root},s,i),trial:e,dir:n.dir,sources:i}}import At from"node:fs";import j from"node:path";import It from"node:path";var Lt=20,mi=/^(implicit-function-declaration|implicit-int|int-conversion|incompatible-(function-)?pointer-types|return-mismatch)$/,gi=new RegExp(`^(${Z(`
    return-type|return-local-addr|return-stack-address
    uninitialized|array-bounds|stringop-overflow|use-after-free|free-nonheap-object
    format-security|format-insufficient-args|format-overflow
    div-by-zero|division-by-zero|nonnull|sizeof-pointer-memaccess|infinite-recursion`)})$`),hi=/(^|\/)(ppport\.h$|(vendor|third[-_]?party|deps|bundled)\/)/;function De(e,t){let n=[];for(let{line:i,folder:s}of Fe(
e)){let o=ee(i);if(o?.kind!=="warning")continue;let r=o.number==="C4013"?"implicit-function-declaration":/\[-W([\w-]+)=?\]$/.exec(i)?.[1]??"",a=mi.test(r),l=(a||gi.test(r))&&t.locate(o.file,o.line,s);
if(!l||!a&&hi.test(l.file??""))continue;let c=a?{}:{level:"notice",hint:"The compiler suspects undefined behaviour here."};n.push(h("c-warning",o.text,{...l,...c}))}return B(n,S).slice(0,Lt)}function Yr(e,t){
let n=new Map;for(let i of e)for(let s of new Set(i.stderr())){let[o]=ae(s)?P(s):[],r=o&&t.locate(o.file,o.line,i.folder);if(!r?.line)continue;let a=n.get(S(r)),l=r.file===i.name?void 0:[i.name];!a&&n.
size<Lt?n.set(S(r),h("perl-warning",t.plain(s,i.folder),{...r,seenIn:l})):l&&a?.seenIn&&a.seenIn.at(-1)!==i.name&&a.seenIn.push(i.name)}return[...n.values()]}var bi=/^(LICENSE|SIGN|META_(ADD|MERGE)|MIN_PERL_VERSION|(CONFIGURE|BUILD|TEST)_REQUIRES|NO_(MY)?META|NO_PACKLIST|NO_PERLLOCAL|XSMULTI|XSBUILD|MAGICXS|PUREPERL_ONLY|EXTRA_META)$/;
function zr(e,t){let n=e.flatMap(i=>/^'(\w+)' is not a known MakeMaker parameter name/.exec(i)?.[1]??[]);return[...new Set(n)].flatMap(i=>{let s=t.findText(new RegExp(`(?<![\\w$])${C(i)}['"]?\\s*(=>|\\}\
\\s*=)`),["Makefile.PL"]);return!s||bi.test(i)?[]:h("unknown-configure-key",`MakeMaker does not know ${i}, so its value has no effect.`,s)})}async function Ct({builder:e,buildDir:t,sources:n},i,s,o=()=>!1){let{script:r,configure:a}=e;if(!r||!a)return{output:[],findings:[]};for(let b of["MYMETA.json","MYMETA.yml"])o(b)||ge(It.join(t.dir,b));
let l=It.join(t.dir,r.product),c=he(l),d=await s.run(a(t,i.configureArgs,i.manPages)),f=d.lines(),g=!d.timedOut&&f.some(b=>/OS unsupported|No support for OS/i.test(b));if(d.ok&&he(l)&&he(l)!==c)return{
output:f,findings:[]};if(!d.ok&&!g)return{output:f,findings:ue(d,n,"configure-failed",r.file)};let u=v(f),m=`${r.file} ${d.ending} and wrote no ${r.product}.${u&&` It said:
${u}`}`,p=n.findText(/os_unsupported|OS unsupported/,[r.file])??n.whereSaid(u,r.file)??n.locate(r.file);return{output:f,findings:[k(h("configure-declined",m,p),n)]}}async function vt({builder:e,buildDir:t,
sources:n},{jobs:i},s){if(!e.build)return[];let[o,r]=[e.build(t,i),e.build(t,1)];e.prepare?.(t);let a=await s.run(o);if(a.ok)return De(a.lines(),n);let l=a.lines();return!a.timedOut&&o.args.length>r.args.
length&&(a=await s.run(r)),a.ok?[h("serial-build",`The build failed with ${i} jobs, and passed with one.`,n.locate("Makefile.PL")),...De([...l,...a.lines()],n)]:ue(a,n,"build-failed",e.script?.file)}import L from"node:fs";import I from"node:path";var wi=1e5,xi=1024**3,Si=15,yi=/^(\.git|\.hg|\.svn|\.build|\.?venv|local|node_modules|cover_db)$/;function Pt(e,t){D(e)?me(e,t):L.symlinkSync(e,t,"junction")}function ki({dir:e,root:t},n){let i=t&&R(t,
F(e)??e)?.split("/").filter(Boolean)||[],[s,o]=[t??e,I.join(n,I.basename(i.length&&t?t:e))];for(let r of i){L.mkdirSync(o,{recursive:!0});for(let{name:a}of se(s))a!==r&&Pt(I.join(s,a),I.join(o,a));[s,
o]=[I.join(s,r),I.join(o,r)]}return o}function Nt(e,t){let n=e.since-Si,i=new Set(e.files.map(l=>l.split("/",1)[0])),s=new Set(e.files),[o,r]=[0,0];function a(l,c){for(let{name:d}of se(I.join(e.dir,l))){
let f=l+d,[g,u]=[I.join(e.dir,f),I.join(c,f)],m=L.lstatSync(g),p=m.ctimeMs>=n,b=p&&(m.birthtimeMs||m.ctimeMs)>=n;if(r+=m.size,++o>wi||r>xi)return!1;if(yi.test(f)&&!i.has(f))Pt(g,u);else if(m.isDirectory()){
if(b||L.mkdirSync(u,{recursive:!0}),R(g,t)===void 0&&!a(`${f}/`,c))return!1}else{if(p&&s.has(f)&&D(e.originalOf(f)))continue;if(b&&!s.has(f))continue;m.isSymbolicLink()?(L.mkdirSync(I.dirname(u),{recursive:!0}),
L.symlinkSync(L.readlinkSync(g),u)):m.isFile()&&(me(g,u),L.utimesSync(u,m.atimeMs/1e3,m.mtimeMs/1e3))}}return!0}try{let l=ki(e,t);if(L.mkdirSync(l,{recursive:!0}),!a("",l))return;for(let c of e.files){
let[d,f]=[e.originalOf(c),I.join(l,c)];L.lstatSync(f,{throwIfNoEntry:!1})||!D(d)||(me(d,f),L.utimesSync(f,1e9,1e9))}return l}catch(l){if(l.syscall)return;throw l}}var Ti=/^(PERL5LIB|PWD|OLDPWD|SHLVL|_|M?MAKE\w*|MFLAGS|HARNESS_\w+|TAP_VERSION|DIST_BUILD_\w+)$/,So=(e,t)=>e.seconds||t.seconds-((e.started??t.started)-t.started)/1e3;function Bt(e,t){let n=e.first.files.
flatMap(({started:s})=>s??[]),i=n.reduce((s,o)=>Math.min(s,o),n[0]??e.first.started);return Nt({...e,dir:e.buildDir.dir,since:i},t.parent)}function Ei(e,t,{first:n,buildDir:i}){let s=At.existsSync(j.join(
e,"blib"))?["blib/lib","blib/arch"]:["lib"],{libs:o,switches:r,env:a}=t?.setup?.()??{libs:s,switches:[],env:{}},l=[i.dir,F(i.dir)??i.dir],c=u=>l.slice(0,l[0]===l[1]?1:2).reduce((m,p)=>m.replaceAll(p,()=>e),
u),d=o.flatMap(u=>{let[m]=l.flatMap(p=>R(p,j.resolve(p,t?.folder??"",u))??[]);return m===void 0?[]:j.join(e,m)}),f=u=>u==="PATH"||u==="LOCPATH",g=Object.entries(a).filter(([u,m])=>!Ti.test(u)&&n.env[u]!==
m&&!(f(u)&&!l.some(p=>m.includes(p))));return{libs:[...new Set(d)],switches:r.filter(u=>!/^"?-M(DistBuild|Devel::Cover)/.test(u)),env:Object.fromEntries(g.map(([u,m])=>[u,c(m)]))}}async function yo(e,t,n,{
seconds:i,inPlace:s},o){let r=Be(e.place,e.buildDir,n),a=s?e.buildDir.dir:Bt(e,r);if(!a)return;let{libs:l,switches:c,env:d}=Ei(a,t[0],e);Object.assign(r.env,d),_e(r,n);let f=t[0]?.folder??"",g=t.map(({
name:w})=>j.posix.relative(f||".",w)),u=j.join(r.root,"rerun"),m=Object.entries({lib:l,switch:c,test:g});At.writeFileSync(u,m.flatMap(([w,T])=>T.map(y=>`${w}	${y}
`)).join(""));let p=w=>({...Ge(w,j.join(M,"rerun.pl"),u),cwd:j.join(a,f),title:`prove ${Ue(g)}`}),b={buildDir:{...e.buildDir,dir:a},sources:e.sources.forCopy(a)};return je(r,{target:p,files:[]},b,o.aside(
{seconds:i,log:()=>{}}))}var Fi=(e,t)=>e.replace(/\\+/g,"/").includes((F(t)??t).split(j.sep).slice(-2).join("/"));async function ko(e,t,n,i,s){let o=Be(e.place,e.buildDir,n),r=Bt(e,o),a=r?{...e,buildDir:{
...e.buildDir,dir:r},sources:e.sources.forCopy(r)}:e,l=e.builder.script?.product;if(r&&l&&Fi(pe(r,l),e.buildDir.dir)){let c=s.aside({log:()=>{}}),{findings:d}=await Ct(a,i,c);(d.length||(await vt(a,i,
c)).some(qe))&&(a=e)}return _e(o,n),{...e,...a,first:await je(o,t,a,s)}}export{Q as a,le as b,Ve as c,Ie as d,lt as e,Gi as f,Yi as g,Wt as h,k as i,ce as j,de as k,Gt as l,xe as m,Me as n,ue as o,Yr as p,zr as q,Ct as r,vt as s,Le as t,kr as u,Ft as v,$t as w,ui as x,Mr as y,
Lr as z,Be as A,_e as B,jr as C,Dr as D,je as E,So as F,yo as G,ko as H};
