<?xml version="1.0" encoding="UTF-8"?>
<problem type="termination">
  <trs>
    <rules>
      <rule>
        <lhs><funapp><name>minus</name><arg><var>x</var></arg><arg><funapp><name>0</name></funapp></arg></funapp></lhs>
        <rhs><var>x</var></rhs>
      </rule>
      <rule>
        <lhs>
          <funapp>
            <name>minus</name>
            <arg><funapp><name>s</name><arg><var>x</var></arg></funapp></arg>
            <arg><funapp><name>s</name><arg><var>y</var></arg></funapp></arg>
          </funapp>
        </lhs>
        <rhs><funapp><name>minus</name><arg><var>x</var></arg><arg><var>y</var></arg></funapp></rhs>
      </rule>
    </rules>
    <signature>
      <funcsym><name>minus</name><arity>2</arity></funcsym>
      <funcsym><name>s</name><arity>1</arity></funcsym>
      <funcsym><name>0</name><arity>0</arity></funcsym>
    </signature>
  </trs>
  <strategy>FULL</strategy>
</problem>
