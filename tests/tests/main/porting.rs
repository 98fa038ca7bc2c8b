//! What a user is told on the way from a flex file to Rust, and whether it is right.

use std::fs;
use std::process::Command;

use fastrand::Rng;
use scangen::{Scanner as _, dynamic};
use scangen_compiler::files::{Colour, Source, render};
use scangen_compiler::lex::{RustOptions, generate};
use scangen_compiler::limits::Limits;

mod advice {
    scangen::include_scanner!("advice");
}

/// The code for `file`, if there is any, and all that is said of it.
fn generated(file: impl AsRef<[u8]>) -> (Option<String>, String) {
    let source = Source::decode("a.l", file.as_ref()).unwrap();
    let (code, diagnostics) = generate(&source, &RustOptions::default(), Limits::default());
    (
        code,
        render(&diagnostics, Some(&source), Colour::Off).join("\n"),
    )
}

fn warnings(file: &str) -> String {
    dynamic::Scanner::from_lex(file)
        .unwrap()
        .warnings()
        .join("\n")
}

#[test]
fn a_call_that_is_not_performed_is_reported_wherever_it_stands() {
    for (file, place, name) in [
        (
            "%{\n#define OPEN() BEGIN(S)\n%}\n%x S\n%%\n<*>a OPEN();",
            "2:16",
            "BEGIN",
        ),
        (
            "%%\na f();\n%%\nvoid f(void) { yyless(0); }",
            "4:16",
            "yyless",
        ),
        (
            "%%\na { switch (c) { case 1: yymore(); } }",
            "2:26",
            "yymore",
        ),
        (
            "%%\na { switch (c) { default: REJECT; } }",
            "2:27",
            "REJECT",
        ),
        ("%%\na { unput('b'); }", "2:5", "unput"),
        ("%%\n  yy_set_bol(1);\na ;", "2:3", "yy_set_bol"),
        (
            "%{\n#define yyterminate() return END\n%}\n%%\na ;",
            "2:9",
            "yyterminate",
        ),
        (
            "%{\n#define YY_USER_ACTION n++;\n%}\n%%\na ;",
            "2:9",
            "YY_USER_ACTION",
        ),
        (
            "%%\na ;\n%%\nint yywrap(void) { if (more()) { return 0; } return 1; }",
            "4:5",
            "yywrap",
        ),
    ] {
        for said in [warnings(file), generated(file).1] {
            assert!(
                said.contains(&format!(":{place}\n")) && said.contains(&format!("`{name}`")),
                "{file}\n{said}"
            );
        }
    }
    for (file, name) in [
        (
            "%%\na f(lex);\n%%\nfn f(lexer: &mut L) { lexer.finish() }",
            "`finish` is not performed",
        ),
        (
            "%option pre-action=\"f\"\n%%\na ;",
            "`pre-action` is not performed",
        ),
    ] {
        assert!(warnings(file).contains(name), "{file}");
    }
    let harmless = "%%\na { f(Token::BEGIN, x.input(), P { a: ECHO }); }\n%%\nint yywrap() { return 1; } int main() { return 0; }";
    assert_eq!(warnings(harmless), "");
}

#[test]
fn a_saved_condition_is_no_misspelt_one() {
    for argument in ["back", "Saved", "yyextra->last", "stack[--depth]"] {
        let file = format!("%{{\nint Saved;\n%}}\n%x STRING\n%%\n<*>a BEGIN({argument});");
        for said in [warnings(&file), generated(&file).1] {
            assert!(
                said.contains("lex.begin(saved)") && !said.contains("%x"),
                "{said}"
            );
        }
    }
    assert!(warnings("%x STRING\n%%\n<*>a BEGIN(STRNG);").contains("did you mean `STRING`"));
}

#[test]
fn an_action_that_will_not_compile_is_told_what_to_write() {
    for (action, help) in [
        ("{ note(1); return B; }", "`return Ok(Token::B);`"),
        ("{ note(1); return (B); }", "`return Ok(Token::B);`"),
        ("{ lex.extras += 1; return A; }", "`return Ok(Token::A);`"),
        ("{ f(); return ';'; }", "`return Ok(Token::Char(b';'));`"),
        ("{ f(); return 0; }", "`lex.finish()`"),
        ("return -1;", "a number is no token"),
        ("return Token::A;", "`return Ok(Token::A);`"),
        ("printf(\"a\");", "`printf` exists only in C"),
        ("count += 1;", "`count` exists only in C"),
        ("TRACE();", "`TRACE` exists only in C"),
        ("int n = 4;", "is not valid Rust"),
        ("{ f(); Ok(Token::A) }", "`return Ok(Token::A);`"),
        ("{ Ok(Token::A); }", "`return Ok(Token::A);`"),
        (
            "{ if f() { Err(()) } else { Token::A } }",
            "`return Ok(Token::A);`",
        ),
        ("{ lex.reject(); }", "`return lex.reject();`"),
        ("return Ok(Token::Int(1));", "`%token Int(Type)`"),
    ] {
        let (code, said) = generated(format!(
            "%{{\n#define TRACE() 0\nint count = 0;\n%}}\n%%\na return A;\nb {action}"
        ));
        assert!(
            code.is_none() && said.contains("a.l:7:") && said.contains(help),
            "{action}\n{said}"
        );
    }
    let (_, said) = generated("%%\na { f(); return A; }\nb yyerror(\"b\");");
    assert!(
        said.contains("seems to be C too") && said.contains("a.l:3:3"),
        "{said}"
    );
}

#[test]
fn each_action_is_named_however_many_there_are() {
    let rules: String = (0..100)
        .map(|rule| format!("a{rule} {{ f(yytext, yyleng); return A; }}\n"))
        .collect();
    let (_, said) = generated(format!("%%\n{rules}"));
    assert!(
        said.contains("a.l:41:") && said.contains("at line 42, 43") && said.ends_with("100, 101"),
        "{said}"
    );
}

#[test]
fn rust_that_only_resembles_c_is_left_alone() {
    let file = "%{\nconst STOP: Result<Token, ()> = Err(());\nimpl Token { const NONE: Token = Token::Name; }\nfn puts() {}\n%}\n%%\n\
        a { puts(); return STOP; }\nb { let f = || { return MAX; }; let r = g(f); return r; }\n\
        c { Err(())?; return Ok(Token::NONE); }\nd return Name;";
    let (code, said) = generated(file);
    assert_eq!(said, "");
    assert!(!code.unwrap().contains("The token `NONE`"));
}

#[test]
fn generated_code_names_its_lines_and_declares_what_actions_name() {
    let (code, _) =
        generated(b"%{\n/// caf\xE9\nfn f() {}\n%}\n%%\na {\n  f();\n  return Ok(Token::New);\n}");
    let code = code.unwrap();
    for expected in [
        "/// caf\u{E9}\n",
        "f(); // a.l:7\n",
        "return Ok(Token::New); // a.l:8\n",
        "The token `New`",
    ] {
        assert!(code.contains(expected), "{expected}");
    }
}

/// What the port prints for `text`, as `advice.flex` would.
fn ported(text: &str) -> String {
    let mut lex = advice::Token::lexer(text.as_bytes());
    while let Some(token) = lex.next() {
        let shown = token.map_or(String::from_utf8_lossy(lex.slice()).into(), |token| {
            format!("{token:?}")
        });
        lex.extras.log += &shown;
    }
    lex.extras.log
}

#[test]
fn a_port_has_pre_actions_pairs_and_rejections() {
    assert_eq!(ported("?rrrnppqzzzn"), "?<2><1><5>Pair(2, 3)<4>");
}

#[test]
#[ignore = "needs flex and a C compiler"]
fn following_the_advice_gives_what_flex_does() {
    let folder = tempfile::tempdir().unwrap();
    let shell = |command: &str| {
        let output = Command::new("sh")
            .current_dir(&folder)
            .args(["-c", command])
            .output()
            .unwrap();
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stdout).unwrap()
    };
    fs::write(
        folder.path().join("a.l"),
        include_str!("../../lex/advice.flex"),
    )
    .unwrap();
    shell("flex -o a.c a.l && cc -w a.c -o a");
    let pieces = [
        "l", "l\n\n", "\n", "n", "e", "p", "q", "r", "rrr", "[", "]", "(", ")", "ue", "un", "ie",
        "me", "mp", "kk", "c", "z",
    ];
    for seed in 0..200 {
        let mut random = Rng::with_seed(seed);
        let text: String = (0..150)
            .map(|_| pieces[random.usize(..pieces.len())])
            .collect();
        fs::write(folder.path().join("input"), &text).unwrap();
        assert_eq!(ported(&text), shell("./a < input"), "{text:?}");
    }
}
