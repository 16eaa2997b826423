package dev.authstarter.web.internal.page;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

import dev.authstarter.web.PageContext;
import dev.authstarter.web.PageContext.Directive;
import dev.authstarter.web.PageContext.Slot;

import org.springframework.util.LinkedMultiValueMap;
import org.springframework.util.MultiValueMap;

/** The sections of one page. {@code sections.html} reads it as {@code pageSections}. */
public final class PageSections {

	private final MultiValueMap<Slot, TemplateSection> sections = new LinkedMultiValueMap<>();

	private final ContentSecurityPolicy policy;

	PageSections(ContentSecurityPolicy policy) {
		this.policy = policy;
	}

	PageContext.Section add(Slot slot, String template) {
		TemplateSection section = new TemplateSection(template, new ArrayList<>());
		this.sections.add(slot, section);
		return section;
	}

	/** Returns the templates to render in a slot, and allows the sources they need. */
	public List<String> open(String slotName) {
		Slot slot = Slot.valueOf(slotName);
		List<TemplateSection> found = this.sections.getOrDefault(slot, List.of());
		if (slot == Slot.CONTENT) {
			// A page may place this slot itself, and then the layout must not repeat it.
			this.sections.remove(slot);
		}
		for (TemplateSection section : found) {
			section.sources().forEach((source) -> this.policy.allow(source.getKey(), source.getValue()));
		}
		return found.stream().map(TemplateSection::template).toList();
	}

	private record TemplateSection(String template,
			List<Map.Entry<Directive, String>> sources) implements PageContext.Section {

		@Override
		public PageContext.Section allow(Directive directive, String source) {
			ContentSecurityPolicy.validate(source);
			this.sources.add(Map.entry(directive, source));
			return this;
		}

	}

}
