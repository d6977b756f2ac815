<?xml version="1.0" encoding="UTF-8"?>
<!-- A variant of Toyama's system (1987). Its shortest loop has three steps. -->
<problem type="termination">
  <trs>
    <rules>
      <!-- f(a, b, x) -> f(x, x, x) -->
      <rule>
        <lhs>
          <funapp>
            <name>f</name>
            <arg><funapp><name>a</name></funapp></arg>
            <arg><funapp><name>b</name></funapp></arg>
            <arg><var>x</var></arg>
          </funapp>
        </lhs>
        <rhs>
          <funapp>
            <name>f</name>
            <arg><var>x</var></arg>
            <arg><var>x</var></arg>
            <arg><var>x</var></arg>
          </funapp>
        </rhs>
      </rule>
      <!-- f(x, y, c) -> x -->
      <rule>
        <lhs>
          <funapp>
            <name>f</name>
            <arg><var>x</var></arg>
            <arg><var>y</var></arg>
            <arg><funapp><name>c</name></funapp></arg>
          </funapp>
        </lhs>
        <rhs>
          <var>x</var>
        </rhs>
      </rule>
      <!-- f(x, y, c) -> y -->
      <rule>
        <lhs>
          <funapp>
            <name>f</name>
            <arg><var>x</var></arg>
            <arg><var>y</var></arg>
            <arg><funapp><name>c</name></funapp></arg>
          </funapp>
        </lhs>
        <rhs>
          <var>y</var>
        </rhs>
      </rule>
    </rules>
    <signature>
      <funcsym><name>f</name><arity>3</arity></funcsym>
      <funcsym><name>a</name><arity>0</arity></funcsym>
      <funcsym><name>b</name><arity>0</arity></funcsym>
      <funcsym><name>c</name><arity>0</arity></funcsym>
    </signature>
  </trs>
  <strategy>FULL</strategy>
</problem>
