<?xml version="1.0"?>
<!DOCTYPE module PUBLIC "-//Checkstyle//DTD Checkstyle Configuration 1.3//EN" "https://checkstyle.org/dtds/configuration_1_3.dtd">
<!-- Layout is the formatter's job. These rules are about what it cannot see. -->
<module name="Checker">
	<module name="NewlineAtEndOfFile" />
	<module name="TreeWalker">
		<module name="AvoidStarImport" />
		<module name="RedundantImport" />
		<module name="UnusedImports" />
		<module name="IllegalImport">
			<property name="illegalPkgs" value="sun, junit.framework, com.fasterxml.jackson.databind" />
			<property name="illegalClasses" value="org.junit.Test, org.springframework.lang.Nullable" />
		</module>
		<module name="ImportOrder">
			<property name="groups" value="java,javax,*,org.springframework" />
			<property name="separated" value="true" />
			<property name="option" value="bottom" />
			<property name="sortStaticImportsAlphabetically" value="true" />
		</module>

		<module name="ConstantName">
			<property name="format" value="^(logger|[A-Z][A-Z0-9]*(_[A-Z0-9]+)*)$" />
		</module>
		<module name="MemberName" />
		<module name="MethodName" />
		<module name="TypeName" />

		<module name="CovariantEquals" />
		<module name="EmptyCatchBlock" />
		<module name="EmptyStatement" />
		<module name="EqualsHashCode" />
		<module name="FallThrough" />
		<module name="FinalClass" />
		<module name="ModifierOrder" />
		<module name="MultipleVariableDeclarations" />
		<module name="NeedBraces" />
		<module name="OneTopLevelClass" />
		<module name="RequireThis">
			<property name="checkMethods" value="false" />
			<property name="validateOnlyOverlapping" value="false" />
		</module>
		<module name="SimplifyBooleanExpression" />
		<module name="SimplifyBooleanReturn" />
		<module name="StringLiteralEquality" />
		<module name="UnusedLocalVariable" />
		<module name="TodoComment">
			<property name="format" value="TODO|FIXME" />
		</module>
		<module name="RegexpSinglelineJava">
			<property name="format" value="Thread\.sleep|(Instant|LocalDate|LocalDateTime)\.now\(\)|System\.currentTimeMillis" />
			<property name="ignoreComments" value="true" />
			<property name="message" value="Take the time from a Clock, and move the clock instead of sleeping." />
		</module>
	</module>
</module>
