"""The English, French, Spanish and Portuguese words that spreadsheets of sites use.

A file's language need not be its reader's, so these don't come from the catalogues. Words with
two meanings, such as depth, flow or state, are left for people to match. Where a column's label
has changed, its former label comes first, so that sheets that use it still import.
"""

HEADINGS = {
    "reference": (
        "ref,id,site id,unique id,water point id,loc id,loc code,code,site code,wpdx id,"
        "identifiant,referencia,código"
    ),
    "name": (
        "site,site name,loc name,village,water point name,nom,nom du site,nom du village,localité,"
        "nombre,nombre del sitio,sitio,localidad,comunidad,nome,localidade,comunidade,aldeia"
    ),
    "status": "statut,estatus",
    "latitude": "lat,latitud,gps latitude,location latitude,geo lat",
    "longitude": "lon,long,lng,longitud,gps longitude,location longitude,geo lon",
    "altitude": "elevation,altitud,gps altitude,location altitude",
    "country": "country name,pays,país",
    "district": "adm2,adm2 name,county,woreda,lga,département,distrito,municipio",
    "water_source": "source type,water point type,type de source,tipo de fuente,tipo de fonte",
    "present_technology": (
        "water tech,lifting device,extraction type,existing pump,technologie actuelle,"
        "tecnología actual,tecnologia atual"
    ),
    "works": (
        "functional,functionality,functional status,functionality status,working,fonctionnalité,"
        "fonctionnel,funcionalidad,funcionalidade,funciona"
    ),
    "seen_on": (
        "seen on,last seen,date seen,visit date,date of visit,last visit,survey date,report date,"
        "date de visite,fecha de visita,data da visita"
    ),
    "credit": "credit for the data,licence,license,attribution",
    "utc_offset": "fuseau horaire,zona horaria,fuso horário",
    "use": "water use,usage,uso",
    "people": "population,habitants,personnes,personas,habitantes,población,pessoas,população",
    "demand": (
        "water demand,daily demand,demande,besoin,besoins,besoin en eau,besoins en eau,"
        "demanda,demanda de agua,necessidades"
    ),
    "pumping_height": (
        "head,pumping head,total head,tdh,hauteur de pompage,hmt,hauteur manométrique totale,"
        "altura de bombeo,altura manométrica,carga dinámica total,altura de bombagem,"
        "altura de bombeamento"
    ),
    "static_level": (
        "dry-season water level,water level,static water level,swl,niveau statique,"
        "niveau d'eau,nivel estático,"
        "nivel del agua,nível da água"
    ),
    "drawdown": "rabattement,abatimiento,rebaixamento",
    "lift_above_ground": (
        "refoulement au-dessus du sol,elevación sobre el suelo,elevação acima do solo"
    ),
    "pipe_length": "longueur de la conduite,longitud de la tubería,comprimento do tubo",
    "max_unmet": "shortfall allowed,déficit admis,déficit admitido,défice admitido",
    "yield": (
        "tested yield,débit d'essai,débit du forage,caudal aforado,caudal del pozo,"
        "caudal ensaiado,vazão do poço"
    ),
    "wind": (
        "wind speed,mean wind,vent,vitesse du vent,vent moyen,viento,velocidad del viento,"
        "vento,velocidade do vento"
    ),
    "measured_height": (
        "wind measured at,anemometer height,vent mesuré à,viento medido a,vento medido a"
    ),
    "measured": "record length",
    "site_roughness": "roughness,rugosité,rugosidad,rugosidade",
    "irradiation": "sunshine on the array,sunshine,solar irradiation,irradiación,irradiação",
    "hub_height": "hauteur du pylône,altura de la torre,altura da torre",
    "rotor_diameter": "diamètre du rotor,diámetro del rotor,diâmetro do rotor",
    "tank": "réservoir,tanque,reservatório",
    "real_interest": "taux d'intérêt réel,tasa de interés real,taxa de juro real",
}

MONTHS = (
    "jan january janv janvier ene enero janeiro",
    "feb february fév févr février febrero fevereiro",
    "mar march mars marzo março",
    "apr april avr avril abr abril",
    "may mai mayo maio",
    "jun june juin junio junho",
    "jul july juil juillet julio julho",
    "aug august aoû août ago agosto",
    "sep sept september septembre septiembre set setembro",
    "oct october octobre octubre out outubro",
    "nov november novembre noviembre novembro",
    "dec december décembre dic diciembre dez dezembro",
)

SMALL = {"in", "of", "the", "en", "em", "de", "du", "d", "del", "da", "do", "la"}
"""Left out of a comparison."""

CHOICES = {
    "status": {
        "candidate": "candidat,candidato",
        "designed": "dimensionné,diseñado,dimensionado",
        "tendered": "en appel d'offres,licitado,em concurso",
        "installed": "installé,instalado",
        "retired": "hors service,retirado,desativado",
    },
    "use": {
        "water-supply": (
            "drinking,domestic,livestock,alimentation en eau,eau potable,aep,bétail,"
            "abastecimiento,abastecimiento de agua,agua potable,ganado,abastecimento,"
            "abastecimento de água,água potável,gado"
        ),
        "irrigation": "maraîchage,riego,rega,irrigação",
    },
}
