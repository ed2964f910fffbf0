/* Which prototypes a sketch gets, and where. */
#include "program.h"
#include "prototypes.h"

/* Each prototype as "LINE: TEXT\n", with the line that it goes before. */
static const struct {
    const char *sketch, *expected;
} cases[] = {
    {"void setup() { draw(1); }\nvoid draw(int n) {}\n", "1: void draw(int n);\n"},
    {"void draw() {}\nvoid setup() { draw(); }\n", ""},
    /* After the type that it needs, where the IDE would put it too early. */
    {"void a() {}\nstruct P { int x; };\nvoid b() { c({}); }\nP *c(const P &p) {}\n",
     "3: P *c(const P &p);\n"},
    {"void a() { b(1); }\nstatic inline int b(int n,\n int m = f(1, 2), int k = 1 << 2) {}\n",
     "1: static inline int b(int n, int m, int k);\n"},
    {"void a() { b(1); }\ntemplate <class T, int N = 2> T b(T x) {}\n",
     "1: template <class T, int N> T b(T x);\n"},
    {"void a() { b(1); }\nvoid b(int) {}\nvoid b(long) {}\n",
     "1: void b(int);\n1: void b(long);\n"},
    {"void a() { b(); }\nvoid __attribute__((cold)) b() {}\n",
     "1: void __attribute__((cold)) b();\n"},
    {"void a() { b(); }\nF<void(int)> b() {}\n", "1: F<void(int)> b();\n"},
    /* As a value, ahead of the first function. */
    {"int n;\nTask t(b);\nvoid b() {}\n", "2: void b();\n"},
    {"void (*table[])() = {b};\nvoid b() {}\n", "1: void b();\n"},
    /* A member of the same name is another function. */
    {"class C { void b(); };\nstruct P {};\nvoid b(P) {}\n", ""},
    {"void a() { x.b(); y->b(); }\nvoid b() {}\n", ""},
    {"void a() { b(); }\nvoid C::b() {}\nbool operator<(P, P) { b(); }\nvoid b() {}\n",
     "1: void b();\n"},
    /* Braces in text, a lambda, a namespace and a constructor's initialisers. */
    {"void a() { b(\"}\", '}', R\"x(}\n)\")x\", 1'000); }\nauto l = [](int) { c(); };\nint b() {}\n"
     "namespace n { void d() {} }\nC::C() : m{1}, k(2) {}\nvoid c() {}\n",
     "1: int b();\n3: void c();\n"},
    /* Not into the middle of a line or of a header. */
    {"struct P {\n}; void a() { b(); }\nvoid b() {}\n", "1: void b();\n"},
    {"void a() {}\n# 1 \"/h.h\" 1\nvoid h() { b(); }\n# 3 \"/a \\\"\\303\\251.ino\" 2\nvoid b() "
     "{}\n",
     "1: void b();\n"},
};

START_TEST(functions_are_declared_before_their_first_use)
{
    text_list tabs = {0};
    list_add(&tabs, "/a \"\303\251.ino");
    prototype_list found =
        prototypes_find(text_format("# 1 \"/a \\\"\303\251.ino\"\n%s", cases[_i].sketch), &tabs);
    const char *text = "";
    for (size_t i = 0; i < found.count; i++) {
        text = text_format("%s%d: %s\n", text, found.items[i].before_line, found.items[i].text);
    }
    ck_assert_str_eq(text, cases[_i].expected);
    texts_free();
}
END_TEST

START_TEST(a_prototype_stays_out_of_a_comment)
{
    text_list tabs = {0};
    text_list contents = {0};
    list_add(&tabs, "/a.ino");
    list_add(&contents, "/* one\n */ void a() { b(); }\nvoid b() {}");
    prototype item = {"void b();", 0, 3, 0, 2};
    ck_assert_str_eq(prototypes_join(&tabs, &contents, &(prototype_list){&item, 1}),
                     "#include <Arduino.h>\n#line 1 \"/a.ino\"\n/* one\n */\n"
                     "#line 3 \"/a.ino\"\nvoid b();\n"
                     "#line 2 \"/a.ino\"\n    void a() { b(); }\nvoid b() {}\n");
    texts_free();
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, functions_are_declared_before_their_first_use, 0,
                        sizeof cases / sizeof *cases);
    tcase_add_test(tests, a_prototype_stays_out_of_a_comment);
}
