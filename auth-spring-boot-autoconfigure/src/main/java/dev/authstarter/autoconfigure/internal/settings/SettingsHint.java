package dev.authstarter.autoconfigure.internal.settings;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Gives the advice that start-up prints when a group of settings has the wrong shape. */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
public @interface SettingsHint {

	/** Replaces the general advice for a group that was given a single value. */
	String ifScalar() default "";

	/** If set, a group with nothing under it stops start-up with this advice. */
	String ifEmpty() default "";

}
