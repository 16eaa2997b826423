package dev.authstarter.logincheck.internal;

import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.logincheck.AllowMfaBypass;
import dev.authstarter.logincheck.LoginMechanism;
import jakarta.servlet.Filter;
import org.jspecify.annotations.Nullable;

import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.util.ReflectionUtils;

/** Finds the application's filters, including those inside proxies and decorators. */
record ChainInspector(ListableBeanFactory beans, MfaBypassProperties properties) {

	/** Every chain, and then every filter bean with whatever no chain has. */
	List<InspectedChain> inspect() {
		List<InspectedChain> found = new ArrayList<>();
		Set<Object> known = identitySet();
		this.beans.getBeansOfType(SecurityFilterChain.class).forEach((name, chain) -> {
			// Chains may share a filter, and each needs its own declaration.
			Set<Object> visited = identitySet();
			found.add(inspect(name, chain, visited));
			known.addAll(visited);
		});
		for (String name : this.beans.getBeanNamesForType(FilterRegistrationBean.class, false, true)) {
			if (this.beans.getBean(name) instanceof FilterRegistrationBean<?> registration
					&& registration.isEnabled()) {
				found.add(inspect(name, registration.getFilter(), known));
			}
		}
		this.beans.getBeansOfType(Filter.class, false, true)
			.forEach((name, filter) -> found.add(inspect(name, filter, known)));
		return found;
	}

	private InspectedChain inspect(String name, @Nullable Object bean, Set<Object> visited) {
		List<Filter> filters = new ArrayList<>();
		collect(bean, filters, visited);
		AllowMfaBypass annotation = this.beans.findAnnotationOnBean(name, AllowMfaBypass.class);
		Stream<LoginMechanism> annotated = (annotation != null) ? Stream.of(annotation.value()) : Stream.empty();
		return new InspectedChain(name, filters,
				Stream.concat(annotated, this.properties.allowedIn(name)).collect(Collectors.toSet()));
	}

	private static void collect(@Nullable Object candidate, List<Filter> filters, Set<Object> visited) {
		if (!(candidate instanceof Filter || candidate instanceof SecurityFilterChain) || !visited.add(candidate)) {
			return;
		}
		Object target = AopProxyUtils.getSingletonTarget(candidate);
		if (target != null) {
			collect(target, filters, visited);
		}
		else if (candidate instanceof SecurityFilterChain chain) {
			chain.getFilters().forEach((filter) -> collect(filter, filters, visited));
		}
		else {
			filters.add((Filter) candidate);
			fieldValues(candidate).forEach((value) -> collect(value, filters, visited));
		}
	}

	/** Decorators have no common interface, but each holds what it wraps in a field. */
	private static List<@Nullable Object> fieldValues(Object filter) {
		List<@Nullable Object> values = new ArrayList<>();
		ReflectionUtils.doWithFields(filter.getClass(), (field) -> {
			Object value = field.get(filter);
			if (value instanceof Collection<?> elements) {
				values.addAll(elements);
			}
			else {
				values.add(value);
			}
		}, (field) -> !Modifier.isStatic(field.getModifiers()) && field.trySetAccessible());
		return values;
	}

	private static Set<Object> identitySet() {
		return Collections.newSetFromMap(new IdentityHashMap<>());
	}

}
