// The model of Smets and Wouters (2007), written apart from the example and in another form:
// with marginal cost, the risk premium as the paper scales it, and moving averages of the shocks.
// smets_wouters.py declares the parameters first, and appends the estimation.
var pie r ea eb eg ei er ep ew;
var output_growth consumption_growth investment_growth wage_growth hours inflation interest_rate;
@#for x in ["", "f"]
var y@{x} c@{x} i@{x} q@{x} k@{x} rk@{x} l@{x} w@{x} rr@{x};
@#endfor
varexo productivity risk spending investment policy price_markup wage_markup;

model(linear);
#G = 1 + p_gamma_bar/100;
#B = 1/(1 + p_discount/100);
#BG = B*G^(1 - p_sigma_c);
#H = p_h/G;
#RK = G^p_sigma_c/B - 1 + p_delta;
#W = (p_alpha^p_alpha*(1 - p_alpha)^(1 - p_alpha)/(p_phi_p*RK^p_alpha))^(1/(1 - p_alpha));
#KY = p_phi_p*(p_alpha*W/((1 - p_alpha)*RK))^(1 - p_alpha);
#IY = (G - 1 + p_delta)*KY;
#CY = 1 - p_g_y - IY;
#WLC = (1 - p_alpha)/(p_phi_w*CY);
#Z = (1 - p_psi)/p_psi;
@#for x in ["", "f"]
y@{x} = CY*c@{x} + IY*i@{x} + p_alpha*Z*rk@{x} + eg;
(c@{x}(+1) - H*c@{x}) - (c@{x} - H*c@{x}(-1))
    = ((1 - H)*(rr@{x} + eb) + (p_sigma_c - 1)*WLC*(l@{x}(+1) - l@{x}))/p_sigma_c;
i@{x} - i@{x}(-1) = BG*(i@{x}(+1) - i@{x}) + q@{x}/(G^2*p_varphi) + (1 + BG)*ei;
q@{x} + rr@{x} + eb = (RK*rk@{x}(+1) + (1 - p_delta)*q@{x}(+1))/(RK + 1 - p_delta);
y@{x}/p_phi_p = ea + l@{x} + p_alpha*(w@{x} - rk@{x});
k@{x}(-1) + Z*rk@{x} = l@{x} + w@{x} - rk@{x};
G*k@{x} = (1 - p_delta)*k@{x}(-1) + (G - 1 + p_delta)*(i@{x} + G^2*p_varphi*ei);
@#endfor
ea = p_alpha*rkf + (1 - p_alpha)*wf;
wf = p_sigma_l*lf + (cf - H*cf(-1))/(1 - H);

pie - p_iota_p*pie(-1) = BG*(pie(+1) - p_iota_p*pie) + (1 + BG*p_iota_p)*ep
    + (1/p_xi_p - 1)*(1 - BG*p_xi_p)/(1 + (p_phi_p - 1)*p_kimball_p)
      *(p_alpha*rk + (1 - p_alpha)*w - ea);
w - w(-1) + pie - p_iota_w*pie(-1) = BG*(w(+1) - w + pie(+1) - p_iota_w*pie) + (1 + BG)*ew
    + (1/p_xi_w - 1)*(1 - BG*p_xi_w)/(1 + (p_phi_w - 1)*p_kimball_w)
      *(p_sigma_l*l + (c - H*c(-1))/(1 - H) - w);
r = p_rho*r(-1) + (1 - p_rho)*(p_r_pi*pie + p_r_y*(y - yf))
    + p_r_dy*(y - y(-1) - yf + yf(-1)) + er;
rr = r - pie(+1);

ea = p_rho_a*ea(-1) + productivity;
eb = p_rho_b*eb(-1) - p_sigma_c*(1 + H)/(1 - H)*risk;
eg = p_rho_g*eg(-1) + spending + p_rho_ga*productivity;
ei = p_rho_i*ei(-1) + investment;
er = p_rho_r*er(-1) + policy;
ep = p_rho_p*ep(-1) + price_markup - p_mu_p*price_markup(-1);
ew = p_rho_w*ew(-1) + wage_markup - p_mu_w*wage_markup(-1);

output_growth = p_gamma_bar + y - y(-1);
consumption_growth = p_gamma_bar + c - c(-1);
investment_growth = p_gamma_bar + i - i(-1);
wage_growth = p_gamma_bar + w - w(-1);
hours = p_l_bar + l;
inflation = p_pi_bar + pie;
interest_rate = 100*((1 + p_pi_bar/100)*G^p_sigma_c/B - 1) + r;
end;

varobs output_growth consumption_growth investment_growth wage_growth hours inflation interest_rate;
