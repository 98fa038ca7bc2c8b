//! flex's syntax, and the messages for what is wrong with it.

use scangen::dynamic::{Builder, Scanner};
use scangen_tests::show;

/// What real files do, in one file.
const FILE: &str = r#"/* A comment. */
%top {
    struct pair { int a, b; };
}
%{
#include <stdio.h>
%}
%option noyywrap yylineno prefix="x" /* why */
%pointer
%a 3000
%x STR ARG
%s ALL
NUMBER   {DIGIT}+|"nan"
DIGIT    [[:Digit:]]
%%
    int before_the_first_rule;
{NUMBER}!                   return Bang;
a$b^                        /* just a comment */
[]["\b]+                    { return Class; };
[a-z]{-}[aeiouz]{+}[\300]   return Consonant;
(?ix: o \x4B (?# why )
      (?-i:\101) )          BEGIN ARG; return (Flags);
    /* A comment among the rules. */
\"                          /* first */ { yy_push_state(STR); }
<STR>
{
    \"                      yy_pop_state();
    <ARG>{ /* nested */
        z                   |
        <ALL>zz             return Z;
    }
    \n                      |
    <<EOF>>                 return Unclosed;
}
<*>e$                       {
#if 1
    if (c == '}') puts("}");
#endif
}
<<EOF>>                     return End;
%%
int main(void) { return 0; }
"#;

const CASES: [(&str, &str); 5] = [
    (
        "12!nan!a$b^][\"\x08b",
        "Bang:12! Bang:nan! Class:][\"\x08 Consonant:b End:",
    ),
    ("OkAzze\n", "Flags:OkA Z:zz rule@35:e ?:\n End:"),
    ("oka", "?:o Consonant:k ?:a End:"),
    ("b\"z", "Consonant:b Class:\" ?:z End:"),
    ("", "End:"),
];

#[test]
fn reads_what_real_files_do_however_they_were_saved() {
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{FILE}")
            .encode_utf16()
            .flat_map(order)
            .collect::<Vec<_>>()
    };
    let variants = [
        FILE.into(),
        FILE.replace('\n', "\r\n").into_bytes(),
        FILE.replace('\n', "\r").into_bytes(),
        FILE.replace('\n', " \t\n").into_bytes(),
        FILE.replace("   ", "\t").into_bytes(),
        FILE.trim_end().into(),
        format!("\u{FEFF}{FILE}").into_bytes(),
        [b"/* caf\xE9 */", FILE.as_bytes()].concat(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ];
    for (index, bytes) in variants.iter().enumerate() {
        let scanner = Scanner::from_lex(bytes).unwrap();
        for (text, expected) in CASES {
            assert_eq!(show(&scanner, text), expected, "variant {index}");
        }
    }
    let unmarked = Scanner::from_lex(&utf16(u16::to_le_bytes)[2..]).unwrap_err();
    assert!(
        unmarked
            .to_string()
            .contains("seems to be UTF-16 with no byte-order mark")
    );
}

#[test]
fn options_and_conditions() {
    for (file, text, expected) in [
        (
            "%option caseless\n%%\n[a-c]+\"x\" return A;",
            "aBX",
            "A:aBX",
        ),
        (
            "%option unicode\n%%\n\\p{Greek}+|[^a] return A;",
            "αβé",
            "A:αβ A:é",
        ),
        (
            "%x A A\n%%\n%{\nf(\"%}\");\n%}\na { f('{{'); }\n<<eof>> return E;",
            "a",
            "rule@6:a E:",
        ),
        (
            "%%\na{9} { yyless(010); return A; }",
            "aaaaaaaaa",
            "A:aaaaaaaa ?:a",
        ),
        ("%%\né+ return A;", "éé", "A:é A:é"),
        (
            "%option posix-compat\n%%\nab{2} return A;",
            "abab",
            "A:abab",
        ),
        (
            "%s IN\n%x EX\n%%\na BEGIN(IN);\nb BEGIN(EX);\n<IN>c return C;",
            "cacba",
            "?:c C:c ?:a",
        ),
        (
            "%x S\n%%\na* return A;\n\"\"/b BEGIN(S);\n<S>b return B;",
            "acb",
            "A:a ?:c B:b",
        ),
        (
            "%x S\n%%\na BEGIN(S);\n<S><<EOF>> { BEGIN(0); return Open; }\n<<EOF>> return End;",
            "a",
            "Open: End:",
        ),
        (
            "H ^a\nB {H}b|c\n%%\n{B} return B;",
            "ab^abc\nab",
            "B:ab ?:^ ?:a ?:b B:c ?:\n B:ab",
        ),
        ("P ^\nB a|{P}\n%n\n%a\n%%\n{B} return B;", "a^", "B:a B:^"),
        (
            "%option unicode\n%%\na. { yyless(yyleng - 1); return A; }\né return (int)'é';",
            "aé",
            "A:a Char:é",
        ),
        ("%%\na return 0;\n<<EOF>> return End;", "bab", "?:b"),
        ("%%\n<<EOF>> return yytext[0];", "b", "?:b"),
        (
            "D ^a\nE b$\n%%\n{D} return D;\n{E} return E;",
            "aab\n",
            "D:a ?:a E:b ?:\n",
        ),
    ] {
        assert_eq!(
            show(&Scanner::from_lex(file).unwrap(), text),
            expected,
            "{file}"
        );
    }
}

#[test]
fn an_error_shows_its_line() {
    let error = Builder::new()
        .lex("calc.l", "DIGIT [0-9]\n%%\n{DIGT}+ return Int;\n")
        .unwrap_err();
    let expected = "error: `DIGT` is not defined
 --> calc.l:3:1
  |
3 | {DIGT}+ return Int;
  | ^^^^^^
  |
  = help: did you mean `DIGIT`?";
    assert_eq!(error.to_string(), expected);
}

#[test]
fn faults_are_named_and_placed() {
    for (file, place, message) in [
        ("a return A;", "1:12", "no `%%` line"),
        ("%option nyywrap\n%%", "1:9", "did you mean `yywrap`"),
        ("%x STRING\n%%\n<STRNG>a ;", "3:2", "did you mean `STRING`"),
        ("%%\n[a-z ;", "2:1", "this `[` is never closed"),
        ("%%\na(b c) ;", "2:2", "this `(` is never closed"),
        ("%%\n\"a ;", "2:1", "this `\"` is never closed"),
        ("%%\n[z-a] ;", "2:2", "invalid range"),
        ("%%\na{3,1} ;", "2:2", "invalid count"),
        ("%%\n[[:alfa:]] ;", "2:2", "did you mean `alpha`"),
        ("%%\na/b$ ;", "2:4", "only one trailing context"),
        ("%%\n*a ;", "2:1", "nothing before this to repeat"),
        ("%%\na { f(;\nb ;", "2:3", "this `{` is never closed"),
        ("%%\na |", "2:1", "no rule follows"),
        ("%x S\n%%\n<S>{\na ;", "3:4", "this scope is never closed"),
        (
            "A {B}\nB x{A}\n%%\n{A} ;",
            "2:4",
            "`A` is defined in terms of itself",
        ),
        ("H ^a\nB b{H}\n%%\n{B} ;", "1:3", "write `\\^`"),
        (
            "%xONE TWO\n%%\n<ONE>a ;",
            "1:1",
            "a space is missing after `%x`",
        ),
        ("%%\n\\p{L} ;", "2:3", "add `%option unicode`"),
    ] {
        let error = Scanner::from_lex(file).unwrap_err().to_string();
        assert!(
            error.contains(&format!(">:{place}\n")) && error.contains(message),
            "{file}\n{error}"
        );
    }
}

#[test]
fn only_a_doubtful_pattern_or_directive_is_warned_of() {
    let warnings = |file: &str| Scanner::from_lex(file).unwrap().warnings().join("\n");
    assert!(warnings("P ^\n%%\na{P} ;").contains("so it matches that character"));
    assert!(warnings("%sA1 B\n%%\na ;").contains("write `%s A1`"));
    assert!(warnings("%%\n[\\s,]+ ;").contains("write `[[:space:]]` for the class"));
    assert!(warnings("%%\n\\<.*?> ;").contains("does not make a repetition lazy"));
    assert!(warnings("%%\na | b return A;\nc ;").contains("write `a|b` with no spaces"));
    assert!(warnings("%%\n  a return A;\nb ;").contains("start it in the first column"));
    assert_eq!(warnings("%%\n\\\\s(a*)? | /* or */\nb{2}? |\r\nc ;"), "");
    assert_eq!(
        warnings("H ^a\n%Start B\n%%\n{H}^ ;\nabc REJECT;\nabc ;"),
        ""
    );
}
