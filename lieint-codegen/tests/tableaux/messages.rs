//! What a refusal says.

use lieint_codegen::tableau;

fn refusal(text: &str) -> String {
    tableau::read(text).expect_err(text).to_string()
}

#[test]
fn faults() {
    let texts = [
        "",
        "only words here",
        "0 |\n1/2 | 1/2\n1 | -1 3\n--+--\n | 1/6 2/3 1/6",
        "0 |\n1/2 | 1/2\n1 | -1 2\n--+--\n | 1/6 2/3 1/5",
        "0 |\n1/2 | 1/2\n1 | -1 2\n--+--\n | 1/6 2/3 1/6 1/6 0",
        "0 |\n1/2 | 1/0\n--+--\n | 0 1",
        "0 |\n1/2 | sqrt(-1)\n--+--\n | 0 1",
        "order = 3\na = [[], [1]]\nb = [0.5, 0.5]",
        "a[2,1] = 1\na[2,1] = 2\nb[1] = 1/2\nb[2] = 1/2",
    ];
    let missing = tableau::read_file("nowhere.txt").unwrap_err();
    insta::assert_snapshot!(format!("{}\n{missing}", texts.map(refusal).join("\n")));
}

#[test]
fn a_mirrored_table_does_not_pass_for_an_implicit_method() {
    assert!(refusal(";;;0\n;;0,5;0,5\n;2;-1;1\n1/6;2/3;1/6;").contains("implicit"));
}

#[test]
fn limits() {
    let with_weight = |weight: &str| format!("0 |\n--+--\n | {weight}");
    assert!(refusal(&" ".repeat(1 << 21)).contains("1 MB"));
    assert!(refusal(&("0 |\n".repeat(65) + "--+--\n | 1" + &" 0".repeat(64))).contains("64 stages"));
    assert!(refusal(&"0 |\n".repeat(200_000)).contains("20000 lines"));
    assert!(refusal("a[1000000000,1] = 1\nb[1] = 1").contains("64 stages"));
    assert!(refusal(&with_weight(&format!("{}1{}", "(".repeat(65), ")".repeat(65)))).contains("64"));
    assert!(refusal(&with_weight("1e401")).contains("400"));
    assert!(refusal(&with_weight("1e-99999999999999999999")).contains("400"));
}
