package dev.authstarter.autoconfigure;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.core.annotation.AliasFor;

/**
 * Declares the settings and pages of a feature, on its auto-configuration.
 *
 * <pre class="code">
 * &#64;ConfigurationProperties("auth.terms")
 * record TermsProperties(boolean enabled, &#64;DefaultValue("1") int version) {
 * }
 *
 * &#64;AutoConfiguration(after = AuthAutoConfiguration.class)
 * &#64;ConditionalOnBooleanProperty("auth.terms.enabled")
 * &#64;AuthFeature(properties = TermsProperties.class)
 * public class TermsAutoConfiguration {
 * }
 * </pre>
 *
 * <p>
 * The class must be listed in its jar's {@code AutoConfiguration.imports} file. The
 * annotation is read whether or not the conditions of the class match, so a misspelt key,
 * an invalid value or an unresolved placeholder stops start-up even while the feature is
 * off. Actuator masks settings whose names end in {@code secret}, {@code secrets},
 * {@code password} or {@code private-key}.
 */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@Documented
@EnableConfigurationProperties
public @interface AuthFeature {

	/**
	 * The feature's {@code @ConfigurationProperties} records, which become beans while it
	 * is on. Each prefix must be {@code auth} or lie below it, and several records may
	 * share one. Anything else stops start-up.
	 */
	@AliasFor(annotation = EnableConfigurationProperties.class, attribute = "value")
	Class<?>[] properties() default {};

	/** Records whose components are settings under {@code auth.providers.<name>}. */
	Class<?>[] providerProperties() default {};

	/** Pages that {@code auth.ui.pages} may replace, and that need no session. */
	String[] pages() default {};

	/** Pages that {@code auth.ui.pages} may replace, and that need a session. */
	String[] protectedPages() default {};

	/** Model attributes that are included when a page is requested as JSON. */
	String[] pageJson() default {};

}
