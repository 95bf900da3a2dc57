import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
var l=t=>t.trim().split(/\s*\n\s*/).join("|");function m(t){let e=[],i=0;for(let n of t.matchAll(/ line (\d{1,9})\b/g)){let o=` ${t.slice(i,n.index)}`;i=n.index+n[0].length;let s=[...o.matchAll(/[\s(]at /g)].map(({index:a})=>a+4).slice(-3);for(let a of s.
reverse())e.push({file:o.slice(a),line:Number(n[1])})}return e}var f=new RegExp(l(String.raw`
    ^Compilation failed in require
    ^(BEGIN|END|INIT|CHECK) failed--|^BEGIN not safe
    ^Execution of .* aborted
    ^\s+\.\.\.propagated|^\s+\(.*\)$
    (has too many|had compilation) errors\.$
    ^\s.* called at .* line \d+
    during global destruction\.$`)),u=new RegExp(`^(${l(String.raw`
    syntax error|Global symbol|Missing right curly|Unmatched right
    Bareword .* not allowed
    Can't (modify|use global|declare|redeclare|find string terminator)
    (Not enough|Too many) arguments(?! for subroutine)|Type of arg|No such class
    Experimental .* forbidden
    \w+ (pattern|replacement) not terminated`)})`),E=t=>u.test(t)||/^\S+ did not return a true value/.test(t),p=new RegExp(`^(?:${l(String.raw`
    Use of uninitialized value
    Argument ".*" isn't numeric
    "(?:my|our|state)" (?:variable|subroutine) \S+ (?:masks|redeclared)
    (?:Constant s|S)ubroutine \S+ redefined|Prototype mismatch
    Odd number of elements|Reference found where even-sized list
    Useless use of|Found = in conditional|Scalar value \S+ better written
    Wide character in|Malformed UTF-8|utf8 "\S+" does not map
    Deep recursion on|Exiting (?:subroutine|eval|substitution) via
    (?:Missing|Redundant) argument in|Invalid conversion
    \w+\(\) on (?:closed|unopened) |Filehandle \S+ opened only for
    substr outside of string|splice\(\) offset past end|Negative repeat count
    Name "\S+" used only once|Variable "\S+" (?:will not stay shared|is not available)
    Possible (?:precedence|attempt to|unintended interpolation)|Ambiguous (?:call|use)
    Unescaped left brace|Unrecognized escape|False \[\] range
    Use of reference "\S+" as array index|Use of each\(\) on hash after insertion
    Illegal (?:hexadecimal|octal|binary) digit|Integer overflow in
    Statement unlikely to be reached|Unquoted string
    (?:Smartmatch|given|when) is (?:experimental|deprecated)|Old package separator
    Attempt to (?:free unreferenced|call undefined \w+ method)
    \s*\(in cleanup\) `)})`),w=t=>p.test(t),g=t=>m(t).length>0;function c(t,e,i){for(let n=e-1;n>=Math.max(0,e-1-i);n--)if(g(t[n]??""))return n}function y(t){let e=[];for(let r of t.filter(d=>d.trim()).
slice(-300)){let d=new RegExp("^\\p{Cc}? at .* line \\d+\\.$","u").test(r)&&e.length>0;e.push(d?`${e.pop()?.slice(-2e3)} ${r.slice(1).trim()}`:r)}let i=e.findLastIndex(r=>!f.test(r));if(i<0)return;let n=i,
o=g(e[i]??"")?void 0:c(e,i,8);o!==void 0&&/, near "(?:$|.*[^"]$)/.test(e[o]??"")&&(n=o);let s=n;if(u.test(e[n]??"")){for(let r=c(e,n,8);r!==void 0;r=c(e,r,8))if(u.test(e[r]??""))n=s=r;else if(f.test(e[r]??
""))break}else s=Math.max(n-7,(c(e,n,7)??-1)+1);let a=e.slice(s,Math.min(i+1,s+12)).join(`
`);return{message:h(a),mentions:e.slice(n).flatMap(m)}}var h=t=>t.replace(/ \(@INC (?:contains|entries checked): [^\n]*\)(?= at )/,"");export{l as a,m as b,E as c,w as d,y as e,h as f};
