package dev.authstarter.openapi.internal;

import dev.authstarter.autoconfigure.AuthSecurityAutoConfiguration;
import org.springdoc.core.customizers.GlobalOpenApiCustomizer;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Import;

/** Documents sessions in OpenAPI if springdoc is present. */
@AutoConfiguration(after = AuthSecurityAutoConfiguration.class)
@ConditionalOnClass(GlobalOpenApiCustomizer.class)
@ConditionalOnBean(AuthSecurityAutoConfiguration.class)
@Import({ AuthSessionParameterCustomizer.class, SessionOpenApiCustomizer.class })
public final class OpenApiAutoConfiguration {

}
